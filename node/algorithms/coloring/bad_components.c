/* Deterministic edge colouring of the bad components. A small component finishes early.
 *
 * The fringe is the Type II vertices with few bad edges, and the core is the other bad vertices.
 * Every bad edge has a Type I end, so none lies within the fringe. The colouring by splitting runs
 * on the edges within the core. Then each fringe vertex asks its core neighbours, one at a time,
 * for a colour that is free at both ends.
 *
 * Guarantees: a proper colouring below (2 + ε)Δ.
 * Rounds: 2 for each edge of a fringe vertex, after those of the splitting if a core neighbour has
 * edges within the core. A lone Type I vertex and its neighbours take 4 in all. */
#include "coloring/bad_components.h"

#include "coloring/coloring.h"
#include "coloring/component_size.h"
#include "coloring/palette.h"

enum {
    FRINGE_DEGREE = 32,                    /* The most bad edges that a fringe vertex has. */
    FRINGE_ROUNDS = 2 * FRINGE_DEGREE + 1, /* From a core vertex's READY to its last answer. */
};
enum { READY, ANSWER };

/* ---- The fringe ---- */

/* Only a fault can keep a core neighbour silent past this round. */
static uint64_t fringe_deadline(const cleave_vertex *v, cleave_ratio eps) {
    if (!cleave_known(v)->lossy) return CLEAVE_NEVER;
    uint64_t core_rounds = color_by_splitting_rounds(v, cleave_known(v)->max_degree, eps);
    return cleave_add(v, cleave_round(v) + SMALL_COMPONENT + 1 + FRINGE_ROUNDS, core_rounds);
}

/* `ready` has a bit for each port whose core neighbour waits for a request. */
static void read_core_mail(palette *p, uint64_t *ready) {
    for (cleave_message m; cleave_next_message(p->v, &m);) {
        if (cleave_take(&m) == READY)
            *ready |= 1ULL << m.port;
        else
            palette_use(p, m.port, cleave_take(&m));
    }
}

static void ask_core(palette *p, uint64_t deadline) {
    uint64_t ready = 0;
    for (uint32_t asked = 0; asked < cleave_degree(p->v); asked++) {
        while (!ready) {
            if (!cleave_wait(p->v, deadline)) return;
            read_core_mail(p, &ready);
        }
        cleave_send_words(p->v, (uint32_t)__builtin_ctzll(ready), p->used, p->used_words);
        ready &= ready - 1;
        uint64_t answered = cleave_round(p->v) + 2;
        while (cleave_wait(p->v, answered)) read_core_mail(p, &ready);
    }
}

/* ---- The core ---- */

/* A component of k vertices has degrees below k, so a small one needs no splitting. It takes
 * 7k + O(log* n) rounds. With parallel edges, degrees and rounds grow by the multiplicity. */
static void color_core(cleave_vertex *core, const void *eps, uint64_t *color) {
    cleave_count(core, "bad_core", 1);
    uint32_t size = component_size(core), max_degree = cleave_known(core)->max_degree;
    uint64_t degree = (uint64_t)(size - 1) * cleave_known(core)->multiplicity;
    if (size <= SMALL_COMPONENT)
        panconesi_rizzi(core, (uint32_t)smaller(degree, max_degree), HALT_EARLY, color);
    else
        color_by_splitting(core, max_degree, *(const cleave_ratio *)eps, HALT_EARLY, color);
}

/* The ports that lead to the fringe are those whose entry in `groups` is CLEAVE_NONE. */
static void answer_fringe(palette *p, const uint32_t *groups) {
    cleave_vertex *v = p->v;
    uint32_t waiting = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        palette_forbid(p, p->color[port]);
        if (groups[port] != CLEAVE_NONE) continue;
        cleave_send(v, port, READY);
        waiting++;
    }
    uint64_t end = cleave_round(v) + FRINGE_ROUNDS;
    while (waiting && cleave_wait(v, end)) {
        for (cleave_message m; cleave_next_message(v, &m);) {
            if (groups[m.port] != CLEAVE_NONE || p->color[m.port] != CLEAVE_UNDECIDED) continue;
            uint64_t color = palette_lowest_free(p, &m);
            palette_use(p, m.port, color);
            cleave_send(v, m.port, ANSWER, color);
            waiting--;
        }
    }
}

void color_bad_components(cleave_vertex *v, bool type_1, cleave_ratio eps, uint64_t *color) {
    palette p = palette_open(v, times_down(ratio_plus(2, eps), cleave_known(v)->max_degree), color);
    bool fringe = !type_1 && cleave_degree(v) <= FRINGE_DEGREE;
    cleave_phase(v, "bad components");
    if (fringe) cleave_broadcast(v, 1);
    cleave_next_round(v);
    if (fringe) {
        ask_core(&p, fringe_deadline(v, eps));
        return;
    }
    uint32_t *groups = port_groups(v);
    for (cleave_message m; cleave_next_message(v, &m);) groups[m.port] = CLEAVE_NONE;
    cleave_partition(v, groups, color_core, &eps, color);
    answer_fringe(&p, groups);
}
