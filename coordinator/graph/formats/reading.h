/* The state of one reading of a graph file, and the checks that the formats share. */
#pragma once

#include "graph/builder.h"
#include "graph/formats/preamble.h"

typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } header_choice;

/* What settles an ambiguous file. All zero leaves it to the reader. */
typedef struct {
    const char *format, *encoding, *columns;
    const char *weights;      /* The column or attribute that has them. */
    const char *vertex_input; /* The path of the file of --vertex-input. */
    const char *input_column; /* The column of that file that has the inputs. */
    const char *input_list;   /* The values of --inputs. */
    const char *member;       /* The file to take from an archive. */
    header_choice header;
    weight_merge merge_weights;
    uint32_t graph_number;  /* Which graph of the file to read, from 1. */
    bool keep_repeats;      /* Repeated edges become parallel edges. */
    bool bipartite;         /* The two columns name different vertices. */
    bool directions_matter; /* Dropping them takes a warning, and not just a note. */
} read_options;

enum { MAX_NESTING = 200, MOST_TITLE_ROWS = 8 };

/* Takes a result's value for an edge, or for the vertex `source` if `target` is GRAPH_NONE. */
typedef void value_taker(void *context, const graph *g, uint32_t source, uint32_t target,
                         bytes value);

typedef struct {
    source *in;
    builder *out;
    const read_options *options;
    uint32_t graphs_seen;
    value_taker *take_value; /* NULL unless a result is being read. */
    const char *attribute;
    void *context;
    preamble preamble;
} reading;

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

/* After the file's last graph: warns unless there is a vertex for each node that it declared. */
void reading_check_declared(const reading *r, uint64_t nodes);

/* Call it after the last edge if the format may list an edge from one end or from both. */
void reading_join_mirrors(const reading *r);
/* Whether each edge so far has a mirror image, which has the same weight if `by_weight` is set. */
bool reading_is_symmetric(const reading *r, bool by_weight);
/* A hash of an edge that changes its sign with the direction, so that mirror images add up to 0. */
uint64_t reading_signed_mark(uint64_t u, uint64_t v);

/* Display names, which replace the IDs as labels if every vertex has one of its own. */
typedef struct {
    buffer text;
    size_t *offset_after; /* By vertex: where its name begins + 1, or 0. */
    size_t capacity;
    bool keeps_ids; /* The replaced IDs go into the graph's `ids`. */
} display_names;

void display_names_set(display_names *names, uint32_t vertex, bytes name);
void display_names_free(display_names *names);
/* `first` is the index under which vertex 0 was set. It frees the names. */
void display_names_apply(const reading *r, display_names *names, uint32_t first);
