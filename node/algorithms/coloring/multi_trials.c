/* Edge colouring by trials of many colours at once, after Schneider and Wattenhofer.
 *
 * A trial takes two rounds. The end with the smaller ID draws random candidates for each uncoloured
 * edge and sends them. Then each end tells the other which of them it allows: those that it neither
 * uses nor has on an earlier port's list. The edge takes the first one that both allow. The fewer
 * edges are left at its ends, the more candidates an edge gets.
 *
 * Guarantees: a proper colouring below a palette of 4Δ or more.
 * Rounds: with high probability O(log* n) if Δ = Ω(log² n), and O(log n) otherwise. The argument is
 * in docs/algorithms/random-coloring.md. */
#include "coloring/multi_trials.h"

#include <string.h>

#include "coloring/palette.h"

/* Under faults a vertex gives up after this many trials, as forged answers can refuse them all. */
enum { MOST_TRIALS = 256 };

typedef struct {
    uint32_t port;
    uint32_t open_at_neighbor; /* At least the number of uncoloured edges at the other end. */
    uint32_t candidate_count;  /* How many candidates the edge has in this trial. */
    uint32_t allowed;          /* Bit i is set if this end allows candidate i. */
    uint64_t *candidate;
} open_edge;

typedef struct {
    palette palette;
    open_edge *edges; /* The uncoloured ones, in port order. */
    uint32_t open;
    uint32_t most_candidates; /* For one edge: ⌈log₂ n⌉, so `allowed` has a bit for each. */
    uint64_t *pool;           /* This trial's candidates, of all edges. */
    size_t pool_size, pool_taken;
    uint64_t *forbidden; /* Scratch: a set of colours. */
} multi_trials;

static multi_trials open_trials(cleave_vertex *v, uint64_t colors, uint64_t *color) {
    const cleave_globals *known = cleave_known(v);
    uint32_t degree = cleave_degree(v);
    multi_trials t = {.palette = palette_open(v, colors, color), .open = degree};
    t.most_candidates = (uint32_t)smaller(32, round_up(log_base(2, known->vertices)));
    t.pool_size =
        smaller((uint64_t)degree * t.most_candidates, larger(degree, known->max_degree / 2));
    t.pool = cleave_alloc(v, t.pool_size, sizeof *t.pool);
    t.forbidden = bitset(v, colors);
    t.edges = cleave_alloc(v, degree, sizeof *t.edges);
    for (uint32_t port = 0; port < degree; port++)
        t.edges[port] = (open_edge){.port = port, .open_at_neighbor = known->max_degree};
    return t;
}

static void reserve_candidates(multi_trials *t, open_edge *edge, uint64_t wanted) {
    edge->candidate_count =
        (uint32_t)smaller(smaller(wanted, t->most_candidates), t->pool_size - t->pool_taken);
    edge->candidate = t->pool + t->pool_taken;
    t->pool_taken += edge->candidate_count;
}

/* With D open edges and Δ/2D candidates for each, a vertex forbids at most 3Δ/2 colours. */
static void send_candidates(multi_trials *t, open_edge *edge) {
    cleave_vertex *v = t->palette.v;
    uint64_t most_open = larger(t->open, edge->open_at_neighbor);
    reserve_candidates(t, edge, larger(1, cleave_known(v)->max_degree / (2 * most_open)));
    for (uint32_t i = 0; i < edge->candidate_count; i++)
        edge->candidate[i] = cleave_random_below(v, t->palette.size);
    cleave_send(v, edge->port, edge->candidate_count);
    cleave_send_words(v, edge->port, edge->candidate, edge->candidate_count);
    if (edge->candidate_count > 1) cleave_count(v, "multi_trials", 1);
}

static void receive_candidates(multi_trials *t, open_edge *edge) {
    cleave_message m = cleave_receive(t->palette.v, edge->port);
    reserve_candidates(t, edge, cleave_take(&m));
    for (uint32_t i = 0; i < edge->candidate_count; i++)
        edge->candidate[i] = cleave_take(&m) % t->palette.size;
}

static void send_allowed(multi_trials *t, open_edge *edge) {
    edge->allowed = 0;
    for (uint32_t i = 0; i < edge->candidate_count; i++) {
        if (!bitset_has(t->forbidden, edge->candidate[i])) edge->allowed |= 1U << i;
        bitset_add(t->forbidden, edge->candidate[i]);
    }
    cleave_send(t->palette.v, edge->port, edge->allowed, t->open);
}

/* Tells whether the edge stays open. Silence means a fault, and the edge is given up. */
static bool read_allowed(multi_trials *t, open_edge *edge) {
    cleave_vertex *v = t->palette.v;
    cleave_message m = cleave_receive(v, edge->port);
    if (!m.data) return false;
    uint64_t by_both = cleave_take(&m) & edge->allowed;
    edge->open_at_neighbor = (uint32_t)cleave_take(&m);
    if (by_both)
        palette_use(&t->palette, edge->port, edge->candidate[__builtin_ctzll(by_both)]);
    else if (leads_to_larger_id(v, edge->port))
        cleave_count(v, "refused_trials", 1);
    return !by_both;
}

static void run_trial(multi_trials *t) {
    cleave_vertex *v = t->palette.v;
    open_edge *end = t->edges + t->open;
    t->pool_taken = 0;
    for (open_edge *edge = t->edges; edge < end; edge++)
        if (leads_to_larger_id(v, edge->port)) send_candidates(t, edge);
    cleave_next_round(v);

    memcpy(t->forbidden, t->palette.used, bitset_words(t->palette.size) * sizeof *t->forbidden);
    for (open_edge *edge = t->edges; edge < end; edge++) {
        if (!leads_to_larger_id(v, edge->port)) receive_candidates(t, edge);
        if (edge->candidate_count) send_allowed(t, edge);
    }
    cleave_next_round(v);

    t->open = 0;
    for (open_edge *edge = t->edges; edge < end; edge++)
        if (edge->candidate_count && read_allowed(t, edge)) t->edges[t->open++] = *edge;
}

void color_by_multi_trials(cleave_vertex *v, uint64_t colors, uint64_t *color) {
    multi_trials t = open_trials(v, colors, color);
    cleave_phase(v, "trials");
    uint64_t most_trials = cleave_known(v)->lossy ? MOST_TRIALS : UINT64_MAX;
    for (uint64_t trial = 0; t.open && trial < most_trials; trial++) run_trial(&t);
}
