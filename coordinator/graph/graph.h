/* A simple undirected graph with the user's labels.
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

typedef struct {
    uint32_t vertex_count, edge_count;
    uint32_t max_degree, min_degree;
    uint32_t multiplicity; /* The most edges between two vertices: 1 in a simple graph. */
    bool bipartite;        /* It has no cycle of odd length. */
    uint64_t loops_dropped, repeats_merged;
    bytes format; /* That it was read as. */
    buffer notes; /* Lines for the user on how it was read. */
    graph_edge *edges;
    uint32_t *first_port; /* Vertex v has ports[first_port[v]] up to ports[first_port[v + 1]]. */
    graph_port *ports;
    struct labels *labels;
} graph;

static inline uint32_t graph_degree(const graph *g, uint32_t v) {
    return g->first_port[v + 1] - g->first_port[v];
}

/* The label as the user wrote it, in UTF-8. */
const char *graph_label(const graph *g, uint32_t v);

/* The label for a message. */
quoted graph_name(const graph *g, uint32_t v);

/* Both return GRAPH_NONE when there is no such thing. */
uint32_t graph_find_vertex(const graph *g, bytes label);
uint32_t graph_find_edge(const graph *g, uint32_t u, uint32_t v);

void graph_free(graph *g);
