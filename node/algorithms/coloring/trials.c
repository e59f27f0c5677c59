/* Edge colouring by random trials.
 *
 * The end with the smaller ID proposes a random colour that it believes to be free at both ends.
 * The other end accepts, unless it uses or has proposed that colour itself, and then it answers
 * with the colours that it uses. Some edge succeeds in any two trials in a row.
 *
 * Guarantees: a proper colouring below 2Δ - 1. Rounds: O(log n) with high probability. */
#include <string.h>

#include "coloring/coloring.h"
#include "coloring/palette.h"
#include "common/ports.h"
#include "methods.h"

enum { ACCEPTED, REFUSED };

typedef struct {
    palette palette;
    uint64_t *proposal;  /* By port; CLEAVE_UNDECIDED until a colour is proposed. */
    uint64_t *proposed;  /* The set of colours that await an answer. */
    uint64_t *forbidden; /* Scratch: a set of colours. */
} trials;

/* `refusal` holds the other end's colours. Together the two ends forbid at most 2Δ - 2. */
static void propose(trials *t, uint32_t port, cleave_message refusal) {
    const palette *p = &t->palette;
    uint64_t forbidden_count = 0, color = 0;
    for (size_t word = 0; word < bitset_words(p->size); word++) {
        t->forbidden[word] = p->used[word] | t->proposed[word] | cleave_take(&refusal);
        forbidden_count += (uint64_t)__builtin_popcountll(t->forbidden[word]);
    }
    if (forbidden_count >= p->size) return;
    do color = cleave_random_below(p->v, p->size);
    while (bitset_has(t->forbidden, color));
    t->proposal[port] = color;
    bitset_add(t->proposed, color);
    cleave_send(p->v, port, color);
}

static void answer_proposals(trials *t) {
    palette *p = &t->palette;
    for (cleave_message m; cleave_next_message(p->v, &m);) {
        uint64_t color = cleave_take(&m);
        bool free =
            color < p->size && !bitset_has(p->used, color) && !bitset_has(t->proposed, color);
        cleave_send(p->v, m.port, free ? ACCEPTED : REFUSED);
        if (free)
            palette_use(p, m.port, color);
        else
            cleave_send_words(p->v, m.port, p->used, p->used_words);
    }
}

static void read_answers(trials *t) {
    palette *p = &t->palette;
    for (cleave_message m; cleave_next_message(p->v, &m);)
        if (cleave_take(&m) == ACCEPTED) palette_use(p, m.port, t->proposal[m.port]);
    memset(t->proposed, 0, bitset_words(p->size) * sizeof *t->proposed);
    for (cleave_message m; cleave_next_message(p->v, &m);) {
        if (cleave_take(&m) != REFUSED) continue;
        cleave_count(p->v, "refused_trials", 1);
        propose(t, m.port, m);
    }
}

void color_trial(cleave_vertex *v, halting halt, uint64_t *color) {
    (void)halt;
    uint64_t colors = panconesi_rizzi_colors(cleave_known(v)->max_degree);
    trials t = {palette_open(v, colors, color), port_values(v, CLEAVE_UNDECIDED), bitset(v, colors),
                bitset(v, colors)};
    uint64_t start = cleave_round(v);
    uint64_t end = cleave_add(v, start, 4 * (uint64_t)cleave_known(v)->edges + 4);
    cleave_phase(v, "trials");
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (leads_to_larger_id(v, port)) propose(&t, port, (cleave_message){0});
    while (count_ports(v, color, CLEAVE_UNDECIDED) && cleave_wait(v, end)) {
        if ((cleave_round(v) - start) % 2)
            answer_proposals(&t);
        else
            read_answers(&t);
    }
}
