/* The formats of result files. Each has a file of its own and a row in result.c. */
#pragma once

#include <stdio.h>

#include "graph/formats/formats.h"
#include "verify/answer.h"
#include "verify/verdict.h"

typedef struct {
    const graph *graph;
    const answer *answer;
    uint32_t rows; /* To be written, from the first. */
} result_table;

typedef struct {
    const char *source, *target; /* The target is NULL in the row of a vertex. */
    uint64_t value;
    bool has_value;
} result_row;

/* For a table or a list. An edge of an orientation that has no direction has no row. */
bool result_row_at(const result_table *t, uint32_t index, result_row *row);
/* For a format that holds a whole graph: every vertex, and then every edge. */
void result_write_elements(FILE *out, const result_table *t,
                           void (*write)(FILE *out, const result_row *r));
/* The name of the values, such as "color". NULL for an orientation. */
const char *result_attribute(answer_shape shape);

/* Which edges have had their row. The k-th row for two vertices is that of their k-th edge. */
typedef struct {
    uint32_t *last_copy_after; /* By the first of some parallel edges: the last with a row, + 1. */
    uint32_t expected_edge;    /* Of the next row, if the rows are in input order. */
} result_progress;

typedef struct {
    source *in;
    answer *answer;
    verdict *verdict;
    result_progress *progress;
    bool bare_labels; /* The column tells a vertex's side, and its label has no prefix. */
} result_reading;

/* The labels are plain. An empty value is undecided. It fails if the value is no number. */
bool result_take(const result_reading *r, bytes source, bytes target, bytes value);
/* The same for labels with escapes. */
bool result_take_escaped(const result_reading *r, bytes source, bytes target, bytes value);
/* For a format that is a graph format too. */
bool result_read_as_graph(result_reading *r, const graph_format *format, const char *attribute);

typedef struct {
    const char *extensions;
    bool (*sniff)(source in);
    void (*write)(FILE *out, const void *table);
    bool (*read)(result_reading *r);
} result_format;

extern const result_format result_tsv, result_csv, result_json, result_graphml, result_dot;
