/* An answer to a problem, as collected from the vertices or read from a result file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "graph/graph.h"

#define ANSWER_UNDECIDED UINT64_MAX

/* The values of an orientation: from the edge's source in the input to its target, or back. */
enum { ANSWER_FORWARD = 0, ANSWER_BACKWARD = 1 };

typedef struct {
    uint64_t *edge_values;   /* One per edge: a colour, a part, a direction, or undecided. */
    uint64_t *vertex_values; /* One per vertex, or NULL if no vertex gave one. */
} answer;

/* What each vertex output, before the two ends of each edge are compared. In an orientation a
 * vertex outputs 1 on an outgoing edge and 0 on an incoming one. */
typedef struct {
    uint64_t *port_values;   /* Indexed like graph.ports. */
    uint64_t *vertex_values; /* One per vertex. */
} outputs;
