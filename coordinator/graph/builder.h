/* Makes a simple graph from vertices and edges as a file or a generator gives them.
 *
 * Passing a limit is sticky: later calls do nothing, and `refusal` says why. */
#pragma once

#include "graph/graph.h"

enum { MAX_VERTICES = 100000000, MAX_EDGES = 500000000, MAX_LABEL_BYTES = 4096 };

typedef struct {
    graph graph;
    size_t edge_capacity;
    const char *refusal;
} builder;

builder builder_start(void);
/* Gives the number of the vertex with this label, which is added if it is new. */
uint32_t builder_vertex(builder *b, bytes label);
/* The same for a label that is a number. */
uint32_t builder_numbered_vertex(builder *b, uint64_t number);
void builder_edge(builder *b, uint32_t source, uint32_t target);
/* Merges repeated edges and makes the ports. The graph takes over the builder's memory. */
graph builder_finish(builder *b);
