/* Edge lists, CSV and TSV are all tables with an edge in each row. table.c lists the steps that
 * read one. Where a file could mean two things, a warning or the error names what settles it. */
#pragma once

#include "graph/formats/formats.h"
#include "text/row.h"

enum { SAMPLE_ROWS = 2000, MOST_TITLE_ROWS = 8 };
enum { ENOUGH_ROWS = 8 }; /* Fewer rows show many a pattern by chance. */

/* How R, pandas and databases write that a value is missing. */
#define TABLE_MISSING_VALUES "NA NaN nan <NA> N/A #N/A NULL null None \\N"
#define TABLE_ID_NAMES "id index edge_id"

typedef struct {
    char delimiter;    /* ' ' for any white space. */
    size_t columns[2]; /* Which columns hold an edge's two ends, from 0. */
    bool hash_labels;  /* A row may start with a label like #tag. */
    row row;           /* The last one read. */

    row header;            /* It has no fields if the table has no header. */
    bool has_header_row;   /* And not a comment that serves as its header. */
    error top_row_doubt;   /* A warning about what the top row was taken for, or empty. */
    size_t shift;          /* 1 if the header lacks a field for the row index, or else 0. */
    bytes given_names[2];  /* Of the ends, if --columns has names and not numbers. */
    bool ends_are_known;   /* So that they need not be guessed. */
    size_t most_fields;    /* The limit for a row, or 0 for any number. */
    size_t usual_fields;   /* Between spaces, a word beyond so many fields gets a warning. Or 0. */
    size_t weight_column;  /* From 1, or 0 if it is not known. */
    bool drops_point_zero; /* The label 1.0 is the vertex 1. */
    size_t direction_column; /* From 1: it may say that an edge is directed. Or 0. */
} table;

/* A fresh table with the same delimiter, columns and rule for comments. */
static inline table table_like(const table *t) {
    return (table){t->delimiter, {t->columns[0], t->columns[1]}, t->hash_labels};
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

/* ---- table_rows.c ---- */

/* Reads the next row that is neither empty, nor a comment, nor a rule. */
bool table_next_row(table *t, source *in);
bool table_skip_comment(const table *t, source *in);
/* Whether the text starts with a line such as |---|---|. */
bool table_is_rule(bytes text);
/* Whether the text starts like the label #tag, and not like "# a comment". */
bool table_is_hash_label(bytes text);
/* Gives 3 for 3.0, and any other text as it is. */
bytes table_without_point_zero(bytes field);

/* The vertex that an end of the last row names. */
static inline bytes table_label(const table *t, size_t end) {
    return t->drops_point_zero ? table_without_point_zero(table_end(t, end)) : table_end(t, end);
}

/* ---- table_names.c: what the names of columns say ---- */

/* Twins are like gene1,gene2, likely names like parent,child, and certain ones like from,to. */
typedef enum { NAMES_NONE, NAMES_TWINS, NAMES_LIKELY, NAMES_CERTAIN } column_names;
/* Sets `fields` to the places of the two ends, if the row has names for them. */
column_names table_names_ends(const row *header, size_t fields[2]);
/* The same for the two names of --columns. */
bool table_names_given_ends(const row *header, const bytes names[2], size_t fields[2]);
/* The width of the first row near the top that has certain names, or 0. */
size_t table_find_named_row(const table *t, source in);
/* Whether the name is among these, whatever its case, its punctuation or a suffix like "_id". */
bool table_is_called(bytes name, const char *names);
bool table_names_a_measure(bytes name);
bool table_names_an_index(bytes name);

/* ---- The steps, each in the file of its name ---- */

typedef struct table_profile table_profile;

/* Chooses among `candidates`, in which ' ' may come last. */
bool table_find_delimiter(table *t, const reading *r, const char *candidates);
const char *table_delimiter_name(char delimiter);
/* Takes a comment at the front of `in` for the header of the last row read, and moves past it. It
 * has to name the ends or the column `wanted`, unless `any` is set. */
bool table_take_comment(table *t, source *in, const char *wanted, bool any);
/* These two leave the source at the first edge. */
void table_find_header(table *t, const reading *r);
bool table_skip_counts(table *t, const reading *r);
/* Refuses, or warns of, a table that looks like something other than a list of edges. */
bool table_check_shape(table *t, const reading *r, const table_profile *p);
/* table_ends.c has the next three. */
bool table_parse_columns(table *t, const reading *r);
bool table_take_named_ends(table *t, const reading *r);
bool table_guess_ends(table *t, const reading *r, const table_profile *p);
/* table_weights.c has the next two. The second weighs the edge of the current row. */
bool table_find_weights(table *t, const reading *r, const table_profile *p);
bool table_take_weight(const table *t, const reading *r);
bool table_read_edges(const table *t, const reading *r);
