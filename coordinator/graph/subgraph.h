/* The graph that some vertices induce. Vertices, edges and ports keep their order. */
#pragma once

#include "graph/graph.h"

typedef struct {
    /* It has the labels and the weights, but no inputs. Bounds are computed from `max_degree`,
     * `multiplicity` and `bipartite`, so those three stay as they are in the whole graph. */
    graph graph;
    uint32_t *vertex_in_whole, *edge_in_whole;
} subgraph;

/* `kept` has an entry for each vertex of `whole`. */
subgraph subgraph_induce(const graph *whole, const bool *kept);
void subgraph_free(subgraph *s);
