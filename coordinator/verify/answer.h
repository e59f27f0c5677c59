/* An answer to a problem, as collected from the vertices or read from a result file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "graph/graph.h"
#include "verify/values.h"

typedef enum {
    SHAPE_COLORS,
    SHAPE_PARTS,
    SHAPE_ORIENTATION,
    SHAPE_EDGE_VALUES, /* Whatever a user's program output. */
    SHAPE_VERTEX_VALUES,
} answer_shape;

/* The values of an orientation: from the edge's source in the input to its target, or back. */
enum { ANSWER_FORWARD = 0, ANSWER_BACKWARD = 1 };

typedef struct {
    answer_shape shape;
    uint64_t *values;   /* One per edge, or per vertex. */
    output_notes notes; /* The kinds and texts of the values that are not whole numbers. */
    bool any_values;    /* A result file that is read into it may have such values. */
} answer;

/* What each vertex output, before the two ends of each edge are compared. In an orientation a
 * vertex outputs 1 on an outgoing edge and 0 on an incoming one. */
typedef struct {
    uint64_t *port_values;   /* Indexed like graph.ports. */
    uint64_t *vertex_values; /* One per vertex. */
    output_notes port_notes, vertex_notes;
} outputs;

void outputs_free(outputs *given);

struct verdict;

/* Every value is undecided. */
answer answer_blank(const graph *g, answer_shape shape);
uint32_t answer_size(const graph *g, const answer *a);
void answer_free(answer *a);

static inline output_value answer_value(const answer *a, uint32_t index) {
    return output_notes_get(&a->notes, index, a->values[index]);
}
void answer_set(const graph *g, answer *a, uint32_t index, output_value value);

/* The shape of what a user's program output. A 1 and a 0 on every edge are an orientation. */
answer_shape answer_guess_shape(const graph *g, const outputs *given);

/* An edge whose ends disagree stays undecided, and is blamed in `v`. */
answer answer_from_outputs(const graph *g, answer_shape shape, const outputs *given,
                           struct verdict *v);

/* What a program output beside an answer of this shape: the vertices' values if the answer is about
 * edges, and the other way round. Its `values` are NULL if there is nothing. */
answer answer_beside(const graph *g, answer_shape shape, const outputs *given, struct verdict *v);

/* Renumbers colours or parts from 0 without gaps, in the same order. Gives how many there are. */
uint32_t answer_close_gaps(const graph *g, answer *a);

/* The edge as the answer directs it. */
static inline graph_edge answer_edge(const graph *g, const answer *a, uint32_t edge) {
    graph_edge e = g->edges[edge];
    bool reversed = a->shape == SHAPE_ORIENTATION && a->values[edge] == ANSWER_BACKWARD;
    return reversed ? (graph_edge){e.target, e.source} : e;
}

/* Prefetches the value of an edge some ports ahead of `port`, for a loop over all ports. */
static inline void answer_prefetch(const graph *g, const answer *a, uint32_t port) {
    if (port + 32 < 2 * g->edge_count) __builtin_prefetch(&a->values[g->ports[port + 32].edge]);
}
