/* Verifies decompositions into forests and into pseudoforests. */
#include <inttypes.h>
#include <stdlib.h>

#include "graph/components.h"
#include "support/memory.h"
#include "verify/verifiers.h"

/* The state of one part. Only its own vertices are touched, so all parts together take linear
 * time. */
typedef struct {
    uint32_t *next_edge; /* By edge: the next one of the same part. */
    uint32_t *parent, *degree, *cycles;
} scratch;

/* Gives the first edge of each part. */
static uint32_t *chain_parts(const graph *g, const answer *a, size_t parts, uint32_t *next_edge) {
    uint32_t *first = memset(memory_zeroed(parts, sizeof *first), 0xff, parts * sizeof *first);
    for (uint32_t edge = g->edge_count; edge-- > 0;) {
        if (a->values[edge] == ANSWER_UNDECIDED) continue;
        next_edge[edge] = first[a->values[edge]];
        first[a->values[edge]] = edge;
    }
    return first;
}

static void check_part(const scratch *s, uint32_t first, uint32_t most_cycles, verdict *v) {
    const graph_edge *edges = v->graph->edges;
    for (uint32_t e = first; e != GRAPH_NONE; e = s->next_edge[e]) {
        for (int end = 0; end < 2; end++) {
            uint32_t u = end ? edges[e].target : edges[e].source;
            s->parent[u] = u;
            s->degree[u] = s->cycles[u] = 0;
        }
    }
    for (uint32_t e = first; e != GRAPH_NONE; e = s->next_edge[e]) {
        uint32_t x = component_root(s->parent, edges[e].source);
        uint32_t y = component_root(s->parent, edges[e].target);
        uint32_t cycles = s->cycles[x] + (x == y ? 1 : s->cycles[y]);
        s->degree[edges[e].source]++;
        s->degree[edges[e].target]++;
        if (cycles > most_cycles) {
            verdict_blame_edge(v, e, DAMAGE_WRONG, "%s",
                               most_cycles ? "it puts two cycles into one component of its part"
                                           : "it closes a cycle in its part");
            continue;
        }
        s->parent[y] = x;
        s->cycles[x] = cycles;
    }
}

static bool holds_only_stars(const graph *g, const scratch *s, uint32_t first) {
    for (uint32_t e = first; e != GRAPH_NONE; e = s->next_edge[e])
        if (s->degree[g->edges[e].source] > 1 && s->degree[g->edges[e].target] > 1) return false;
    return true;
}

static void verify_parts(const task *t, answer *a, uint32_t most_cycles, verdict *v) {
    const graph *g = v->graph;
    size_t n = g->vertex_count;
    uint32_t *memory = memory_zeroed(3 * n + g->edge_count, sizeof *memory);
    scratch s = {memory + 3 * n, memory, memory + n, memory + 2 * n};
    v->achieved = answer_close_gaps(g, a);
    v->optimum = most_cycles ? t->density : 0;
    uint32_t *first = chain_parts(g, a, v->achieved, s.next_edge);
    for (uint32_t part = 0; part < v->achieved; part++) {
        check_part(&s, first[part], most_cycles, v);
        v->star_forests += !most_cycles && holds_only_stars(g, &s, first[part]);
    }
    free(first);
    free(memory);
    if (v->achieved > v->bound)
        verdict_blame(v, "there are %" PRIu64 " parts, and the bound is %" PRIu64, v->achieved,
                      v->bound);
}

void verify_forests(const task *t, answer *a, verdict *v) { verify_parts(t, a, 0, v); }

void verify_pseudoforests(const task *t, answer *a, verdict *v) { verify_parts(t, a, 1, v); }
