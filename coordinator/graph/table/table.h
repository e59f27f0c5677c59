/* What is known about a table, and how to read its rows. The steps in reader.h fill it in. */
#pragma once

#include "graph/formats/reading.h"
#include "text/row.h"

enum { SAMPLE_ROWS = 2000 };
enum { ENOUGH_ROWS = 8 }; /* Fewer rows often show a pattern by chance. */

/* How R, pandas and databases write that a value is missing. */
#define TABLE_MISSING_VALUES "NA NaN nan <NA> N/A #N/A NULL null None \\N"
#define TABLE_ID_NAMES "id index edge_id"

typedef struct {
    char delimiter;    /* ' ' for any white space. */
    size_t columns[2]; /* Which columns hold an edge's two ends, from 0. */
    bool hash_labels;  /* A row may start with a label like #tag. */
    row row;           /* The last row read. */

    row header;              /* The names of the columns. It is empty without a header. */
    bool has_header_row;     /* The header is a row, and not a comment. */
    quoted top_label;        /* The label with which the top row starts. */
    const char *top_doubt;   /* What that row was taken for, if that needs a warning. Or NULL. */
    size_t shift;            /* 1 if the header lacks a field for the row index, or else 0. */
    bytes given_names[2];    /* The two names of --columns, unless it has numbers. */
    bool ends_are_known;     /* `columns` is final, and needs no guess. */
    size_t most_fields;      /* A wider row has a stray delimiter. 0 allows any width. */
    size_t weight_column;    /* The column of --weights from 1, or 0 if it is not known. */
    bool drops_point_zero;   /* The label 1.0 is the vertex 1. */
    size_t direction_column; /* The column from 1 that may say "directed", or 0. */
} table;

/* A fresh table with the same delimiter, columns and rule for comments. */
static inline table table_like(const table *t) {
    return (table){t->delimiter, {t->columns[0], t->columns[1]}, t->hash_labels};
}

static inline bool table_set_ends(table *t, size_t first, size_t second) {
    t->columns[0] = first, t->columns[1] = second;
    return t->ends_are_known = true;
}

static inline bool table_has_end_in(const table *t, size_t column) {
    return column == t->columns[0] || column == t->columns[1];
}

/* A field of the last row read: `end` is 0 for the source and 1 for the target. */
static inline bytes table_end(const table *t, size_t end) {
    return row_field(&t->row, t->columns[end]);
}

/* What the header calls a column. It may be empty. */
static inline bytes table_name(const table *t, size_t column) {
    return column < t->shift ? text_view("") : row_field(&t->header, column - t->shift);
}

/* The header 0,1,2 of pandas says nothing about its columns. */
static inline bool table_has_names(const table *t) {
    return t->header.count && !text_is_integer(row_field(&t->header, 1));
}

/* Reads the next row that is neither empty, nor a comment, nor a ruled line. */
bool table_next_row(table *t, source *in);
bool table_skip_comment(const table *t, source *in);
/* Whether the text starts with a line such as |---|---|. */
bool table_is_ruled_line(bytes text);
/* Whether the text starts like the label #tag, and not like "# a comment". */
bool table_is_hash_label(bytes text);
/* Gives 3 for 3.0, and any other text as it is. */
bytes table_without_point_zero(bytes field);

/* The vertex that an end of the last row names. */
static inline bytes table_label(const table *t, size_t end) {
    return t->drops_point_zero ? table_without_point_zero(table_end(t, end)) : table_end(t, end);
}
