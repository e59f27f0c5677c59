/* Reads a graph from a file or from standard input ("-"), or generates it ("cycle:n=9"). */
#pragma once

#include "graph/graph.h"
#include "text/source.h"

typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } header_choice;

/* What settles an ambiguous file. All zero leaves it to the reader. */
typedef struct {
    const char *format, *encoding, *columns;
    const char *weights;      /* The column or attribute that has them. */
    const char *vertex_input; /* A path. */
    const char *input_column; /* Of that file. */
    const char *member;       /* The file to take from an archive. */
    header_choice header;
    weight_merge merge_weights;
    uint32_t graph_number;  /* From 1. */
    bool keep_repeats;      /* As parallel edges. */
    bool bipartite;         /* The two columns name different vertices. */
    bool directions_matter; /* Dropping them takes a warning, and not just a note. */
} read_options;

/* On failure there is nothing to free. */
bool graph_read(const char *path, const read_options *options, graph *g, error *err);
bool graph_read_source(source *in, const read_options *options, graph *g);
