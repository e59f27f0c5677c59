/* Verifies spanning trees and minimum spanning trees, with one tree for each component.
 *
 * Both run Kruskal's algorithm with the answer's own edges first among equals. A right answer then
 * comes out exactly, and the edges on which a wrong one differs are the fewest that need a change.
 */
#include <stdlib.h>

#include "graph/components.h"
#include "support/memory.h"
#include "verify/subsets.h"
#include "verify/verifiers.h"

typedef struct {
    double weight;
    enum { CHOSEN, OPEN, LEFT_OUT } standing; /* An open edge has no valid value. */
    uint32_t edge;
} candidate;

static int in_order(const void *a, const void *b) {
    const candidate *x = a, *y = b;
    if (x->weight != y->weight) return x->weight < y->weight ? -1 : 1;
    if (x->standing != y->standing) return x->standing < y->standing ? -1 : 1;
    return (x->edge > y->edge) - (x->edge < y->edge);
}

static candidate *sort_edges(const graph *g, const answer *a, bool by_weight) {
    candidate *all = memory_zeroed(g->edge_count, sizeof *all);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        all[edge] = (candidate){by_weight ? graph_weight(g, edge) : 0,
                                a->values[edge] == SUBSET_IN    ? CHOSEN
                                : a->values[edge] == SUBSET_OUT ? LEFT_OUT
                                                                : OPEN,
                                edge};
    qsort(all, g->edge_count, sizeof *all, in_order);
    return all;
}

static void compare_with_kruskal(const answer *a, bool by_weight, const char *if_surplus,
                                 const char *if_lacking, verdict *v) {
    const graph *g = v->graph;
    candidate *all = sort_edges(g, a, by_weight);
    uint32_t *parent = memory_zeroed(g->vertex_count, sizeof *parent);
    for (uint32_t u = 0; u < g->vertex_count; u++) parent[u] = u;
    for (const candidate *c = all; c < all + g->edge_count; c++) {
        uint32_t x = component_root(parent, g->edges[c->edge].source);
        uint32_t y = component_root(parent, g->edges[c->edge].target);
        parent[x] = y;
        if (x == y ? c->standing == CHOSEN : c->standing == LEFT_OUT)
            verdict_blame_edge(v, c->edge, DAMAGE_WRONG, "%s", x == y ? if_surplus : if_lacking);
    }
    free(parent);
    free(all);
}

void verify_spanning_tree(const task *t, answer *a, verdict *v) {
    (void)t;
    v->achieved = subset_count(a, v);
    compare_with_kruskal(a, false, "it closes a cycle in the tree",
                         "the tree does not connect its ends", v);
}

void verify_minimum_tree(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    long double sum = 0;
    (void)t;
    subset_count(a, v);
    compare_with_kruskal(a, true, "it is in the tree, and is the heaviest edge of a cycle",
                         "it is left out, and the tree has no path between its ends of edges that "
                         "are at most as heavy",
                         v);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (a->values[edge] == SUBSET_IN) sum += graph_weight(g, edge);
    v->is_weight = true;
    v->weight = (double)sum;
    if (!g->weights)
        error_set(&v->note,
                  "without --weights every edge weighs 1, so any spanning tree is a lightest one");
}
