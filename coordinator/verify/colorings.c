/* Verifies proper edge colourings and two-colourings. */
#include <inttypes.h>
#include <stdlib.h>

#include "graph/components.h"
#include "support/memory.h"
#include "verify/verifiers.h"

/* `holder[c]` is one more than the last port that had colour c. */
static void check_clashes(const answer *a, uint32_t u, uint32_t *holder, verdict *v) {
    const graph *g = v->graph;
    for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++) {
        answer_prefetch(g, a, port);
        uint64_t color = a->values[g->ports[port].edge];
        if (color == ANSWER_UNDECIDED) continue;
        if (holder[color] > g->first_port[u]) {
            graph_port one = g->ports[holder[color] - 1], other = g->ports[port];
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "its edges to %s and %s have the same colour",
                                 graph_name(g, one.neighbor).text,
                                 graph_name(g, other.neighbor).text);
            v->edge_damage[one.edge] = v->edge_damage[other.edge] = DAMAGE_WRONG;
        }
        holder[color] = port + 1;
    }
}

/* One colour covers at most ⌊k/2⌋ edges of a component of k vertices. */
static bool has_overfull_component(const graph *g, uint64_t colors) {
    size_t n = g->vertex_count;
    uint32_t *parent = memory_zeroed(2 * n, sizeof *parent), *vertices = parent + n;
    uint64_t *ends = memory_zeroed(n, sizeof *ends);
    bool overfull = false;
    for (uint32_t u = 0; u < n; u++) parent[u] = u;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++) {
        if (g->edges + g->edge_count - e > 16) {
            __builtin_prefetch(&parent[e[16].source]);
            __builtin_prefetch(&parent[e[16].target]);
        }
        uint32_t one = component_root(parent, e->source), other = component_root(parent, e->target);
        parent[one > other ? one : other] = one > other ? other : one;
    }
    for (uint32_t u = 0; u < n; u++) {
        vertices[component_root(parent, u)]++;
        ends[component_root(parent, u)] += graph_degree(g, u);
    }
    for (uint32_t u = 0; u < n; u++) overfull |= ends[u] / 2 > colors * (vertices[u] / 2);
    free(parent);
    free(ends);
    return overfull;
}

static void prove_optimal(verdict *v) {
    if (v->achieved == v->graph->max_degree)
        v->why_optimal = "a vertex has that many edges";
    else if (has_overfull_component(v->graph, v->achieved - 1))
        v->why_optimal = "a component has too many edges for fewer matchings to cover";
    if (v->why_optimal) v->optimum = (uint32_t)v->achieved;
}

void verify_coloring(const task *t, answer *a, verdict *v) {
    (void)t;
    v->achieved = answer_close_gaps(v->graph, a);
    uint32_t *holder = memory_zeroed(v->achieved, sizeof *holder);
    for (uint32_t u = 0; u < v->graph->vertex_count; u++) check_clashes(a, u, holder, v);
    free(holder);
    if (v->achieved > v->bound)
        verdict_blame(v, "there are %" PRIu64 " colours, and the bound is %" PRIu64, v->achieved,
                      v->bound);
    if (verdict_holds(v) && v->achieved > 0) prove_optimal(v);
}

void verify_split(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (a->values[edge] > 1)
            verdict_blame_edge(v, edge, DAMAGE_WRONG, "its colour is neither 0 nor 1");
    for (uint32_t u = 0; u < g->vertex_count; u++) {
        uint64_t count[2] = {0}, cap = t->bound(g, t, verdict_whole_degree(v, u));
        for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++)
            if (a->values[g->ports[port].edge] <= 1) count[a->values[g->ports[port].edge]]++;
        uint64_t most = count[count[1] > count[0]];
        if (most > v->achieved) v->achieved = most;
        if (most > cap)
            verdict_blame_vertex(v, u, DAMAGE_WRONG,
                                 "%" PRIu64 " of its %u edges have one colour, and the bound is "
                                 "%" PRIu64,
                                 most, graph_degree(g, u), cap);
    }
    answer_close_gaps(g, a);
}
