/* The readers of graph files. A format has a file of its own and a row in graph/read.c. */
#pragma once

#include "graph/builder.h"
#include "graph/formats/preamble.h"
#include "graph/read.h"

enum { MAX_NESTING = 200 };

/* For reading results back: an attribute's text for an edge, or with `target` GRAPH_NONE for a
 * vertex. */
typedef void value_taker(void *context, const graph *g, uint32_t source, uint32_t target,
                         bytes value);

typedef struct {
    source *in;
    builder *out;
    const read_options *options;
    uint32_t graphs_seen;
    value_taker *take_value; /* Or NULL. */
    const char *attribute;
    void *context;
    preamble preamble;
} reading;

typedef enum { LOOKS_UNLIKE, LOOKS_POSSIBLE, LOOKS_LIKELY, LOOKS_CERTAIN } likeness;

typedef struct {
    const char *names, *extensions; /* Separated by spaces. */
    /* It gets a copy of the source. A format that is only possible needs its extension too. */
    likeness (*sniff)(source in);
    bool (*read)(reading *r);
    bool can_have_sides; /* Its reader follows --bipartite. */
    bool lacks_weights;
    bool follows_header, follows_columns; /* Its reader follows those options. */
    bool may_be_table; /* Unless it is certain, those options say that the file is a table. */
} graph_format;

extern const graph_format format_graphml, format_dot, format_gml, format_matrix_market,
    format_pajek, format_dimacs, format_graph6, format_metis, format_edge_list, format_csv,
    format_tsv, format_adjacency_lists, format_adjacency_matrix, format_node_link, format_gexf,
    format_sif;

/* ---- reading.c: what the readers share ---- */

/* The format has to be a string literal. */
#define reading_warn(r, ...) builder_note((r)->out, "warning   " __VA_ARGS__)

/* Call it at the start of each graph in the file. The builder ignores all but the one that is
 * wanted. */
void reading_next_graph(reading *r);
/* Whether the builder is still within its limits. If not, it sets the error. */
bool reading_goes_on(const reading *r);

/* Compares a header's count with the body. A `strict` format is cut short whenever rows are
 * missing. */
bool reading_check_count(const reading *r, const char *what, uint64_t declared, uint64_t found,
                         bool strict);

/* Warns if the graph does not have as many vertices as the file declared one by one. */
void reading_check_declared(const reading *r, uint64_t nodes);

/* For a format that may list an edge from one end or from both. Call it after the last edge. */
void reading_join_mirrors(const reading *r);
/* Whether each edge so far has a mirror image, which has the same weight if `by_weight` is set. */
bool reading_is_symmetric(const reading *r, bool by_weight);
/* A hash of an edge that changes its sign with the direction, so that mirror images add up to 0. */
uint64_t reading_signed_mark(uint64_t u, uint64_t v);

/* Vertices that are just numbers: from 1 to n, or from 0 if a 0 occurs. */
typedef struct {
    uint64_t count;
    bool has_zero, has_count;
} numbering;

bool numbering_declare(const reading *r, numbering *n, bytes count);
bool numbering_take(const reading *r, numbering *n, bytes word, uint32_t *number);
/* Reads two numbers from `*line` as an edge, and a third as its weight. */
bool numbering_edge(const reading *r, numbering *n, bytes *line);
void numbering_finish(const reading *r, const numbering *n);

/* Display names, which replace the IDs as labels if every vertex has one of its own. */
typedef struct {
    buffer text;
    size_t *offset_after; /* By vertex: where its name begins + 1, or 0. */
    size_t capacity;
    bool keeps_ids; /* As the graph's `ids`. */
} display_names;

void display_names_set(display_names *names, uint32_t vertex, bytes name);
void display_names_free(display_names *names);
/* `first` is the index under which vertex 0 was set. It frees the names. */
void display_names_apply(const reading *r, display_names *names, uint32_t first);
