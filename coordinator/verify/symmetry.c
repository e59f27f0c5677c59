/* Verifies maximal independent sets, maximal matchings and colourings of vertices. A place is not
 * blamed for what an undecided neighbour might have mended. */
#include <inttypes.h>
#include <stdlib.h>

#include "support/memory.h"
#include "verify/subsets.h"
#include "verify/verifiers.h"

static bool has_only_neighbors_out(const graph *g, const answer *a, uint32_t u) {
    for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++)
        if (a->values[g->ports[port].neighbor] != SUBSET_OUT) return false;
    return true;
}

/* Both ends of an edge that is at fault are damaged with it. */
static void blame_clash(verdict *v, uint32_t edge, const char *cause) {
    graph_edge e = v->graph->edges[edge];
    verdict_blame_edge(v, edge, DAMAGE_WRONG, "%s", cause);
    v->vertex_damage[e.source] = v->vertex_damage[e.target] = DAMAGE_WRONG;
}

void verify_independent_set(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    (void)t;
    v->achieved = subset_count(a, v);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (a->values[g->edges[edge].source] == SUBSET_IN &&
            a->values[g->edges[edge].target] == SUBSET_IN)
            blame_clash(v, edge, "both of its ends are in the set");
    for (uint32_t u = 0; u < g->vertex_count; u++)
        if (a->values[u] == SUBSET_OUT && has_only_neighbors_out(g, a, u))
            verdict_blame_vertex(
                v, u, DAMAGE_WRONG,
                "neither it nor a neighbour is in the set, so the set is not maximal");
}

/* Tells whether the vertex is free: every one of its edges is out. */
static bool check_partners(const answer *a, uint32_t u, verdict *v) {
    const graph *g = v->graph;
    const graph_port *matched = NULL;
    bool is_free = true;
    for (const graph_port *p = g->ports + g->first_port[u]; p < g->ports + g->first_port[u + 1];
         p++) {
        is_free &= a->values[p->edge] == SUBSET_OUT;
        if (a->values[p->edge] != SUBSET_IN) continue;
        if (matched) {
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "its edges to %s and %s are both matched",
                                 graph_name(g, matched->neighbor).text,
                                 graph_name(g, p->neighbor).text);
            v->edge_damage[matched->edge] = v->edge_damage[p->edge] = DAMAGE_WRONG;
        }
        matched = p;
    }
    return is_free;
}

void verify_matching(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    bool *is_free = memory_zeroed(g->vertex_count, sizeof *is_free);
    (void)t;
    v->achieved = subset_count(a, v);
    for (uint32_t u = 0; u < g->vertex_count; u++) is_free[u] = check_partners(a, u, v);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (is_free[g->edges[edge].source] && is_free[g->edges[edge].target])
            blame_clash(v, edge, "neither of its ends is matched, so the matching is not maximal");
    free(is_free);
}

static int in_order(const void *a, const void *b) {
    return value_compare(*(const output_value *)a, *(const output_value *)b);
}

static uint64_t count_colors(const graph *g, const answer *a) {
    output_value *colors = memory_zeroed(g->vertex_count, sizeof *colors);
    uint64_t count = 0;
    for (uint32_t u = 0; u < g->vertex_count; u++) colors[u] = answer_value(a, u);
    qsort(colors, g->vertex_count, sizeof *colors, in_order);
    for (uint32_t i = 0; i < g->vertex_count && value_is_decided(colors[i]); i++)
        count += i == 0 || value_compare(colors[i - 1], colors[i]) != 0;
    free(colors);
    return count;
}

void verify_vertex_coloring(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    (void)t;
    v->achieved = count_colors(g, a);
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        output_value color = answer_value(a, g->edges[edge].source);
        if (value_is_decided(color) &&
            value_compare(color, answer_value(a, g->edges[edge].target)) == 0)
            blame_clash(v, edge, "its ends have the same colour");
    }
    if (v->has_bound && v->achieved > v->bound)
        verdict_blame(v, "there are %" PRIu64 " colours, and the bound is %" PRIu64, v->achieved,
                      v->bound);
}
