/* An undirected graph without loops, with the user's labels. It is simple unless it was read with
 * --keep-repeats.
 *
 * Vertices are numbered from 0 in order of first appearance. Edges keep the order and the direction
 * of their first appearance, and a vertex's ports follow the order of its edges. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "text/text.h"

#define GRAPH_NONE UINT32_MAX

typedef struct {
    uint32_t source, target;
} graph_edge;

typedef struct {
    uint32_t neighbor, edge;
} graph_port;

/* An edge's place among those that join the same two vertices, in input order. */
typedef struct {
    uint32_t number;      /* The first copy has the number 1. */
    uint32_t first, next; /* The first and the next copy. GRAPH_NONE follows the last. */
} graph_copy;

/* What --vertex-input gave. All is zero without that option. */
typedef struct {
    const char *file_name;
    uint32_t *lines; /* By vertex: its line in the file, or 0 if it has no input. */
    size_t *offsets; /* By vertex: where its input begins in `text`. Each ends in a NUL. */
    buffer text;
} graph_inputs;

/* The weight of an edge that is given several times. Under MERGE_EQUAL they have to agree. */
typedef enum { MERGE_EQUAL, MERGE_MIN, MERGE_MAX, MERGE_SUM } weight_merge;

typedef enum { SIDE_LEFT, SIDE_RIGHT } graph_side;

/* Under --bipartite, a vertex's label is one of these and then the user's label. */
#define GRAPH_SIDE_PREFIX(side) ((side) == SIDE_LEFT ? "L/" : "R/")

typedef struct {
    uint32_t vertex_count, edge_count;
    uint32_t max_degree, min_degree;
    uint32_t multiplicity; /* The most edges between two vertices: 1 in a simple graph. */
    bool bipartite;        /* It has no cycle of odd length. */
    uint64_t loops_dropped, repeats_merged;
    bool merged_parallel_edges; /* Some repeat was more than the other direction of its edge. */
    bool has_sides;             /* Under --bipartite, each source is left and each target right. */
    bytes format;               /* The name of the file's format. */
    uint32_t graphs_in_file;    /* 0 if the format has only one. */
    buffer notes;               /* Lines for the user on how it was read. */
    graph_edge *edges;
    uint32_t *first_port; /* Vertex v has ports[first_port[v]] up to ports[first_port[v + 1]]. */
    graph_port *ports;
    graph_copy *copies; /* By edge, or NULL in a simple graph. */
    struct labels *labels;
    struct labels *ids; /* In a file from igraph, the IDs that the names replaced. Or NULL. */
    double *weights;    /* By edge, or NULL without --weights. */
    graph_inputs inputs;
} graph;

static inline uint32_t graph_degree(const graph *g, uint32_t v) {
    return g->first_port[v + 1] - g->first_port[v];
}

/* For a loop over a list of vertices, of which `left` remain from `next` on. Gives the first port
 * of one that comes a little later, so that the caller can fetch its data in time. */
static inline uint32_t graph_port_ahead(const graph *g, const uint32_t *next, size_t left) {
    enum { AHEAD = 8 };
    if (left <= 2 * (size_t)AHEAD) return 0;
    __builtin_prefetch(&g->first_port[next[2 * (size_t)AHEAD]]);
    return g->first_port[next[AHEAD]];
}

/* Prefetches the labels of some edges after `edge`, for a loop over the edges. */
void graph_prefetch_labels(const graph *g, uint32_t edge);

static inline double graph_weight(const graph *g, uint32_t edge) {
    return g->weights ? g->weights[edge] : 1;
}

/* The label in UTF-8, which no other vertex has. It is the user's, after any side's prefix. */
const char *graph_label(const graph *g, uint32_t v);
/* The same without the prefix, for a place that shows the side by itself. */
const char *graph_bare_label(const graph *g, uint32_t v);

/* The edge's number among its parallel edges, from 1, or 0 if it has none. */
uint32_t graph_copy_number(const graph *g, uint32_t edge);

/* The label for a message. */
quoted graph_name(const graph *g, uint32_t v);

/* These return GRAPH_NONE when there is no such thing. Of parallel edges, the first is found. A
 * vertex is also found by its entry in `ids`, unless that is the label of another. */
uint32_t graph_find_vertex(const graph *g, bytes label);
uint32_t graph_find_on_side(const graph *g, graph_side side, bytes bare_label);
uint32_t graph_find_edge(const graph *g, uint32_t u, uint32_t v);

/* Adds a line to the notes. */
void graph_note(graph *g, const char *format, ...) __attribute__((format(printf, 2, 3)));

void graph_free(graph *g);
