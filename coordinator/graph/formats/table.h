/* Edge lists, CSV and TSV are all tables with an edge in each row. Their layout is worked out from
 * a sample of rows. Where the sample could mean two things, the error names the option that settles
 * it. */
#pragma once

#include "graph/formats/formats.h"
#include "text/row.h"

enum { SAMPLE_ROWS = 2000, MOST_TITLE_ROWS = 8 };

typedef struct {
    char delimiter;    /* ' ' for any white space. */
    size_t columns[2]; /* Which columns hold an edge's two ends. */
    bool hash_labels;  /* A row may start with a label like #tag. */
    row row;           /* The last one read. */
    uint64_t declared; /* The edges that a header counts, or 0. */
    bool has_header;
    quoted header_ends[2]; /* Files that were joined repeat their header. */
    size_t weight_column;  /* From 1, or 0 if it is not known. */
    size_t most_fields;    /* The limit for a row, or 0 for any number. */
} table;

/* A fresh table with the same delimiter, columns and rule for comments. */
static inline table table_like(const table *t) {
    return (table){t->delimiter, {t->columns[0], t->columns[1]}, t->hash_labels};
}

/* table_rows.c */
bool table_is_comment_mark(uint8_t c);
/* Whether the text starts like the label #tag, and not like "# a comment". */
bool table_is_hash_label(bytes text);
/* Reads the next row that is neither empty nor a comment. */
bool table_next_row(table *t, source *in);
static inline bytes table_end(const table *t, size_t end) {
    return row_field(&t->row, t->columns[end]);
}

/* table_delimiter.c: chooses among `candidates`, in which ' ' may come last. */
bool table_find_delimiter(table *t, const reading *r, const char *candidates);

/* table_header.c */
typedef enum { NAMES_NONE, NAMES_LIKELY, NAMES_CERTAIN } column_names;
/* Sets `columns` if the row has names for the two ends. */
column_names table_names_columns(const row *header, size_t columns[2]);
/* Sets the columns, and leaves the source at the first edge. */
bool table_skip_header(table *t, const reading *r);

/* table_weights.c */
/* Looks for the column of --weights in the current row, which is the header. */
void table_name_weights(table *t, const reading *r);
/* Settles the column before the first edge is read. */
bool table_find_weights(table *t, const reading *r);
/* Weighs the edge of the current row. */
bool table_take_weight(const table *t, const reading *r);

/* table_shape.c: takes a first row of counts, and refuses tables that are no lists of edges. */
bool table_check_shape(table *t, const reading *r);
