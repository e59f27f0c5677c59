/* Verifies that the benchmarks delivered every message. A vertex's value is how many it
 * received. */
#include <inttypes.h>

#include "verify/verifiers.h"

static uint64_t total(const graph *g, const answer *a) {
    uint64_t sum = 0;
    for (uint32_t u = 0; u < g->vertex_count; u++)
        if (a->values[u] != ANSWER_UNDECIDED) sum += a->values[u];
    return sum;
}

void verify_flood(const task *t, answer *a, verdict *v) {
    (void)t;
    const graph *g = v->graph;
    uint64_t rounds = g->edge_count ? v->bound / (2 * (uint64_t)g->edge_count) : 0;
    v->achieved = total(g, a);
    for (uint32_t u = 0; u < g->vertex_count; u++)
        if (a->values[u] != rounds * graph_degree(g, u))
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "it received %" PRIu64 " messages of %" PRIu64,
                                 a->values[u], rounds * graph_degree(g, u));
}

void verify_relay(const task *t, answer *a, verdict *v) {
    (void)t;
    v->achieved = total(v->graph, a);
    if (v->achieved != v->bound)
        verdict_blame(v, "the token made %" PRIu64 " moves of %" PRIu64 "%s", v->achieved, v->bound,
                      v->achieved ? "" : ": it starts at ID 0, which needs an edge");
}
