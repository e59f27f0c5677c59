/* Verifies orientations. */
#include <inttypes.h>
#include <stdlib.h>

#include "support/memory.h"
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
    uint64_t bound = t->bound(v->graph, t, verdict_whole_degree(v, u));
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

/* Depth first, by outgoing edges. An edge back to a vertex on the path closes a cycle. */
void verify_acyclic(const task *t, answer *a, verdict *v) {
    enum { UNSEEN, ON_PATH, FINISHED };
    const graph *g = v->graph;
    size_t n = g->vertex_count;
    uint32_t *state = memory_zeroed(3 * n, sizeof *state), *tried = state + n, *path = tried + n;
    verify_out_degree(t, a, v);
    for (uint32_t root = 0; root < n; root++) {
        path[0] = root;
        for (uint32_t depth = state[root] == UNSEEN; depth > 0;) {
            uint32_t u = path[depth - 1];
            state[u] = tried[u] < graph_degree(g, u) ? ON_PATH : FINISHED;
            if (state[u] == FINISHED) {
                depth--;
                continue;
            }
            graph_port p = g->ports[g->first_port[u] + tried[u]++];
            if (a->values[p.edge] == ANSWER_UNDECIDED || answer_edge(g, a, p.edge).source != u)
                continue;
            if (state[p.neighbor] == UNSEEN) path[depth++] = p.neighbor;
            if (state[p.neighbor] == ON_PATH)
                verdict_blame_edge(v, p.edge, DAMAGE_WRONG, "it closes a directed cycle");
        }
    }
    free(state);
}

void verify_sinkless(const task *t, answer *a, verdict *v) {
    (void)t;
    for (uint32_t u = 0; u < v->graph->vertex_count; u++) {
        if (graph_degree(v->graph, u) < 3 || count_directions(v->graph, a, u).out > 0) continue;
        v->achieved++;
        verdict_blame_vertex(v, u, DAMAGE_WRONG, "it is a sink of degree %u",
                             graph_degree(v->graph, u));
    }
}

/* The figures are those of the vertex that comes closest to its bound, or falls shortest of it. */
void verify_balanced(const task *t, answer *a, verdict *v) {
    int64_t least_slack = INT64_MAX;
    for (uint32_t u = 0; u < v->graph->vertex_count; u++) {
        degrees d = count_directions(v->graph, a, u);
        uint64_t bound = t->bound(v->graph, t, graph_degree(v->graph, u));
        uint32_t fewer = d.out < d.in ? d.out : d.in;
        int64_t slack = fewer - (int64_t)bound;
        if (slack < 0)
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "its %s is %u, and it needs %" PRIu64,
                                 d.out < d.in ? "out-degree" : "in-degree", fewer, bound);
        if (slack > least_slack || (slack == least_slack && bound <= v->bound)) continue;
        least_slack = slack;
        v->bound = bound;
        v->achieved = fewer;
    }
}
