/* The least that a packed `flood` round can cost: the same 16 bytes each way on every edge, moved
 * between two flat arrays by one loop, with no fibers, frames or checks.
 *
 *     flat_rounds VERTICES DEGREE ROUNDS      prints the milliseconds of one round
 *
 * The ends of the edges are paired at random, as in `regular:n=VERTICES,d=DEGREE`. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WARM_UP_ROUNDS = 2 };

typedef struct {
    uint64_t sum, round;
} payload;

static double now_ms(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec * 1e3 + (double)t.tv_nsec / 1e6;
}

/* Takes the last two unpaired ends at a time, after swapping a random one into each place. */
static void pair_at_random(uint32_t *far_end, uint32_t *unpaired, size_t ends) {
    for (size_t end = 0; end < ends; end++) unpaired[end] = (uint32_t)end;
    for (size_t left = ends; left-- > 0;) {
        size_t drawn = (size_t)random() % (left + 1);
        uint32_t end = unpaired[drawn];
        unpaired[drawn] = unpaired[left];
        unpaired[left] = end;
        if (left % 2) continue;
        far_end[end] = unpaired[left + 1];
        far_end[unpaired[left + 1]] = end;
    }
}

static void play_round(const uint32_t *far_end, size_t ends, size_t degree, uint64_t round,
                       payload *mail) {
    const payload *inbox = mail + ends * (round % 2);
    payload *arriving = mail + ends * (1 - round % 2);
    for (size_t first = 0; first < ends; first += degree) {
        payload p = {first, round};
        for (size_t port = 0; port < degree; port++) p.sum += inbox[first + port].sum;
        for (size_t port = 0; port < degree; port++) arriving[far_end[first + port]] = p;
    }
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    size_t degree = strtoul(argv[2], NULL, 10), ends = strtoul(argv[1], NULL, 10) * degree;
    uint64_t rounds = strtoul(argv[3], NULL, 10);
    if (ends == 0 || ends % 2 || rounds == 0) return 2;
    uint32_t *far_end = calloc(2 * ends, sizeof *far_end);
    payload *mail = calloc(2 * ends, sizeof *mail);
    if (!far_end || !mail) abort();
    pair_at_random(far_end, far_end + ends, ends);
    double start_ms = 0;
    for (uint64_t round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
        if (round == WARM_UP_ROUNDS) start_ms = now_ms();
        play_round(far_end, ends, degree, round, mail);
    }
    /* The sum is printed so that the compiler has to compute it. */
    printf("%f %u\n", (now_ms() - start_ms) / (double)rounds, (unsigned)mail->sum);
    free(far_end);
    free(mail);
    return 0;
}
