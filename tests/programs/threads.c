/* A thread squares the vertex's ID in a local variable of the vertex, while that waits for a round.
 * With `--set in=child` a child vertex does that, twice, so that its stack is used again. */
#include <stdatomic.h>
#include <threads.h>

#include "cleave.h"

typedef struct {
    uint64_t in, out, round;
} job;

/* No thread writes before every vertex of the process has begun to wait. */
static atomic_uint_fast64_t released_round;

static int square(void *context) {
    job *j = context;
    while (released_round <= j->round) thrd_sleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    j->out = j->in * j->in + 1;
    return 0;
}

static void work(cleave_vertex *v, const void *context, uint64_t *values) {
    (void)context, (void)values;
    job j = {cleave_id(v), 0, cleave_round(v)};
    thrd_t worker;
    if (thrd_create(&worker, square, &j) != thrd_success) cleave_fail(v, "no thread");
    cleave_next_round(v);
    released_round = cleave_round(v);
    (void)thrd_join(worker, NULL);
    cleave_output_vertex(v, j.out);
}

static void threads(cleave_vertex *v) {
    for (int i = 0; i < 2; i++) {
        if (*cleave_setting(v, "in", ""))
            cleave_partition(v, NULL, work, NULL, NULL);
        else
            work(v, NULL, NULL);
    }
}

int main(int argc, char **argv) { return cleave_main(argc, argv, threads); }
