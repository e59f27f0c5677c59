/* Makes a graph from vertices and edges as a file or a generator gives them.
 *
 * Passing a limit is sticky: later calls do nothing, and `refusal` says why. */
#pragma once

#include "graph/graph.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { MAX_VERTICES = 10000, MAX_EDGES = 50000, MAX_LABEL_BYTES = 4096 };
#else
enum { MAX_VERTICES = 100000000, MAX_EDGES = 500000000, MAX_LABEL_BYTES = 4096 };
#endif

/* Two rows that became one edge, with weights that cannot be merged. */
typedef struct {
    graph_edge ends;
    double weights[2];
    uint32_t lines[2]; /* Both 0 if there is no conflict. */
} weight_conflict;

typedef struct {
    graph graph;
    size_t edge_capacity;
    const char *refusal;
    bool muted;             /* Calls do nothing: this graph of the file is not wanted. */
    bool lists_edges_twice; /* The format lists each edge from both ends. */
    bool is_matrix;         /* "u v" and "v u" are one edge even if repeats are kept. */
    bool keeps_repeats;
    bool is_directed; /* The file gives some edge a direction. */
    weight_merge merge;
    bool halves_sums;       /* The file gives each weight twice, once from each end. */
    uint32_t *weight_lines; /* By edge: where the file gives its weight. */
    uint32_t weighed_count; /* The edges from here on have no weight yet. */
    size_t weight_capacity, line_capacity;
    bool noted_weights;       /* The note on unused weights has been made. */
    weight_conflict conflict; /* builder_finish sets this. */
} builder;

builder builder_start(void);
/* Gives the number of the vertex with this label, which is added if it is new. */
uint32_t builder_vertex(builder *b, bytes label);
/* The same with a letter or two in front. */
uint32_t builder_prefixed_vertex(builder *b, const char *prefix, bytes label);
/* The same for a label that is a number. */
uint32_t builder_numbered_vertex(builder *b, uint64_t number);
void builder_edge(builder *b, uint32_t source, uint32_t target);
/* Gives a weight to the edges that have been added since the last call. */
void builder_weigh(builder *b, double weight, uint32_t line);
#define builder_note(b, ...) ((b)->muted ? (void)0 : graph_note(&(b)->graph, __VA_ARGS__))
/* Merges or numbers repeated edges, and makes the ports. The graph takes over the memory. */
graph builder_finish(builder *b);
