/* The readers of graph files. A format has a file of its own and a row in graph/input/read.c. */
#pragma once

#include "graph/formats/reading.h"

typedef enum { LOOKS_UNLIKE, LOOKS_POSSIBLE, LOOKS_LIKELY, LOOKS_CERTAIN } likeness;

typedef struct {
    const char *names, *extensions; /* Each is a list of words between spaces. */
    /* NULL means LOOKS_POSSIBLE. A format that is only possible needs its extension too. */
    likeness (*sniff)(source in);
    bool (*read)(reading *r);
    bool can_have_sides; /* Its reader follows --bipartite. */
    bool lacks_weights;
    bool follows_header, follows_columns; /* Its reader follows those options. */
    bool may_be_table; /* Those options rule the format out, unless it looks certain. */
} graph_format;

extern const graph_format format_graphml, format_dot, format_gml, format_matrix_market,
    format_pajek, format_dimacs, format_graph6, format_metis, format_adjacency_lists,
    format_adjacency_matrix, format_node_link, format_gexf, format_sif;
