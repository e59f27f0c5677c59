/* The families of graphs, on vertices numbered from 0. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"
#include "support/random.h"

enum { MAX_PARAMETERS = 3 };

/* A graph while it is generated. */
typedef struct {
    uint64_t values[MAX_PARAMETERS]; /* In the order of the family's keys; `p` in billionths. */
    uint64_t seed;
    random_stream random;
    uint64_t vertex_count;
    graph_edge *edges;
    size_t edge_count, edge_capacity;
    error *err;
} graph_draft;

typedef struct {
    const char *name;
    const char *keys; /* KEY, or KEY=DEFAULT, separated by spaces. */
    bool (*draw)(graph_draft *s);
    const char *description;
} family;

/* A NULL name ends the list. */
extern const family families[];
