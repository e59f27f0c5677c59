/* What a verifier found: the figures, the first violation in words, and every place at fault. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"
#include "verify/values.h"

typedef enum { DAMAGE_NONE, DAMAGE_WRONG, DAMAGE_UNDECIDED } damage;

typedef struct verdict {
    const graph *graph;
    /* While the survivors are judged, `graph` is a subgraph of `whole`. Otherwise the two are the
     * same, and `vertex_in_whole` is NULL. */
    const graph *whole;
    const uint32_t *vertex_in_whole;
    const uint8_t *faulty; /* By vertex of `whole`; see faulty_find. */
    bool leaves_faulty_out;
    bool counts_crashed_outputs; /* It keeps the vertices that crashed after their output. */
    bool checked;                /* False if no verifier applies. */
    bool damage_unknown; /* The answer is wrong, and the verifier could not name every place. */
    bool has_bound, has_achieved;
    uint64_t bound, achieved;
    bool is_weight; /* What was achieved is `weight`, in place of `achieved`. */
    double weight;
    uint32_t optimum; /* The least possible out-degree or number of colours, or 0 if not known. */
    const char *why_optimal; /* Why no colouring has fewer colours, or NULL. */
    error note; /* Something about the bound or the run that the user should know, or empty. */
    bool nothing_promised; /* Every complete answer meets the guarantee. */
    uint32_t star_forests; /* How many of the forests hold only stars. */
    uint64_t violations;
    error first_violation;
    uint8_t *vertex_damage, *edge_damage;
} verdict;

verdict verdict_open(const graph *g);

static inline bool verdict_holds(const verdict *v) { return v->violations == 0; }

/* An upper bound at a vertex follows this degree, which counts the edges to faulty neighbours. */
static inline uint32_t verdict_whole_degree(const verdict *v, uint32_t vertex) {
    return graph_degree(v->whole, v->vertex_in_whole ? v->vertex_in_whole[vertex] : vertex);
}

/* Whether a place that is not blamed is known to be sound. */
static inline bool verdict_knows_damage(const verdict *v) {
    return v->checked && !v->damage_unknown;
}

/* What the answer achieved, which is undecided if nothing measured it. */
output_value verdict_achieved(const verdict *v);

/* Each puts the place in front of the cause. A place that is blamed twice counts once. */
void verdict_blame(verdict *v, const char *format, ...) __attribute__((format(printf, 2, 3)));
void verdict_blame_vertex(verdict *v, uint32_t vertex, damage kind, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void verdict_blame_edge(verdict *v, uint32_t edge, damage kind, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

void verdict_free(verdict *v);
