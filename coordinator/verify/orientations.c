/* Verifies orientations. */
#include <inttypes.h>

#include "verify/verifiers.h"

typedef struct {
    uint32_t out, in;
} degrees;

static degrees count_directions(const graph *g, const answer *a, uint32_t u) {
    degrees d = {0};
    for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++) {
        uint32_t edge = g->ports[port].edge;
        if (a->values[edge] == ANSWER_UNDECIDED) continue;
        d.out += answer_edge(g, a, edge).source == u;
        d.in += answer_edge(g, a, edge).source != u;
    }
    return d;
}

static void check_at_most(const task *t, uint32_t u, const char *what, uint32_t count, verdict *v) {
    uint64_t bound = problem_bound(v->graph, t, graph_degree(v->graph, u));
    if (count > v->achieved) v->achieved = count;
    if (count > bound)
        verdict_blame_vertex(v, u, DAMAGE_WRONG, "its %s is %u, and the bound is %" PRIu64, what,
                             count, bound);
}

void verify_orientation(const task *t, answer *a, verdict *v) {
    for (uint32_t u = 0; u < v->graph->vertex_count; u++) {
        degrees d = count_directions(v->graph, a, u);
        check_at_most(t, u, "out-degree", d.out, v);
        check_at_most(t, u, "in-degree", d.in, v);
    }
}

void verify_out_degree(const task *t, answer *a, verdict *v) {
    v->optimum = t->density;
    for (uint32_t u = 0; u < v->graph->vertex_count; u++)
        check_at_most(t, u, "out-degree", count_directions(v->graph, a, u).out, v);
}
