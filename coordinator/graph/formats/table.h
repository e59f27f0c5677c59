/* Edge lists, CSV and TSV are all tables with an edge in each row. table.c lists the steps that
 * read one. Where a file could mean two things, a warning or the error names what settles it. */
#pragma once

#include "graph/formats/formats.h"
#include "text/row.h"

enum { SAMPLE_ROWS = 2000, MOST_TITLE_ROWS = 8 };

typedef struct {
    char delimiter;    /* ' ' for any white space. */
    size_t columns[2]; /* Which columns hold an edge's two ends, from 0. */
    bool hash_labels;  /* A row may start with a label like #tag. */
    row row;           /* The last one read. */

    row header;            /* It has no fields if the table has no header. */
    size_t shift;          /* 1 if the header lacks a field for the row index, or else 0. */
    bool ends_are_known;   /* The header or --columns names them, or the format fixes them. */
    size_t most_fields;    /* The limit for a row, or 0 for any number. */
    size_t usual_fields;   /* Between spaces, a word beyond so many fields gets a warning. Or 0. */
    size_t weight_column;  /* From 1, or 0 if it is not known. */
    bool drops_point_zero; /* The label 1.0 is the vertex 1. */
    bool konect_sides;     /* A KONECT file says that it is bipartite. */
    uint64_t declared;     /* The edges that a comment counts, or 0. */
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

/* ---- table_rows.c ---- */

/* Reads the next row that is neither empty, nor a comment, nor a rule. */
bool table_next_row(table *t, source *in);
/* Whether the text starts with a line such as |---|---|. */
bool table_is_rule(bytes text);
/* Takes what SNAP and KONECT say in the comments at the top. */
void table_read_comments(table *t, source in);
/* Decides whether a row such as "#tag alice" is an edge or a comment. */
void table_settle_hash_labels(table *t, const reading *r, size_t width);

/* ---- table_names.c: what the names of columns say ---- */

typedef enum { NAMES_NONE, NAMES_TWINS, NAMES_LIKELY, NAMES_CERTAIN } column_names;
/* Sets `fields` to the places of the two ends, if the row has names for them. */
column_names table_names_ends(const row *header, size_t fields[2]);
bool table_names_a_measure(bytes name);
bool table_names_an_index(bytes name);

/* ---- table_profile.c: what the columns hold, in a sample of rows ---- */

typedef enum {
    COLUMN_EMPTY,
    COLUMN_ARROWS,
    COLUMN_ATTRIBUTES, /* As networkx writes them: {'weight': 3}. */
    COLUMN_TIMES,
    COLUMN_FRACTIONS,
    COLUMN_INDEX,
    COLUMN_CONSTANT,
    COLUMN_NUMBERS, /* Whole ones, which may be labels or weights. */
    COLUMN_WORDS,
} column_kind;

/* Each count is of fields. */
typedef struct {
    column_kind kind;
    size_t filled, distinct;
    size_t numbers, wholes, point_zeros, bits; /* Such as 0.5 or 3, 3 or 3.0, 3.0, and 0 or 1. */
    size_t fractions, times, arrows, attributes, tuples, colons;
    size_t steps; /* Numbers that are one more than the number above them. */
    uint64_t last_number;
} column_profile;

typedef struct {
    column_profile columns[ROW_MAX_FIELDS];
    size_t rows, lone_rows; /* With several fields that are not empty, and with one. */
    size_t width, widest;   /* The number of fields in most rows, and in the longest. */
    size_t widths;          /* How many different ones occur, lone rows aside. */
    size_t loops;           /* Rows whose first field comes again in the row. */
    /* Rows with a 0 on the diagonal, if the matrix has a header, no labels, or labels of rows. */
    size_t zero_diagonal[3];
    struct labels *values, *stems;
    uint64_t *found_in; /* By value: a bit for each column that has it. */
    size_t capacity;
} table_profile;

table_profile table_profile_rows(const table *t, source in);
void table_profile_free(table_profile *p);
/* How many different values stand both in one of the columns `a` and in one of `b`, given as bits.
 */
size_t table_profile_shared(const table_profile *p, uint64_t a, uint64_t b);
/* Of all values in two columns, the fraction that stands in both. */
double table_profile_overlap(const table_profile *p, size_t a, size_t b);
bool table_profile_has(const table_profile *p, bytes value);
/* Whether some word differs from this one only in its number or its last letter, or not at all. */
bool table_profile_has_like(const table_profile *p, bytes word);
/* Whether the field is a number, a time, a tuple or attributes, and so no name of a column. */
bool table_is_data(bytes field);
/* Gives 3 for 3.0, and any other text as it is. */
bytes table_without_point_zero(bytes field);
const char *table_kind_name(column_kind kind);

/* The vertex that an end of the last row names. */
static inline bytes table_label(const table *t, size_t end) {
    return t->drops_point_zero ? table_without_point_zero(table_end(t, end)) : table_end(t, end);
}

static inline uint64_t column_bit(size_t column) { return UINT64_C(1) << column; }
static inline bool column_is_numeric(const column_profile *c) {
    return c->filled && c->numbers == c->filled;
}
static inline bool column_has_words(const column_profile *c) {
    return c->numbers + c->times + c->arrows + c->attributes + c->tuples < c->filled;
}

/* ---- The steps, each in the file of its name ---- */

/* Chooses among `candidates`, in which ' ' may come last. */
bool table_find_delimiter(table *t, const reading *r, const char *candidates);
/* These two leave the source at the first edge. */
bool table_find_header(table *t, const reading *r);
bool table_skip_counts(table *t, const reading *r);
/* Refuses, or warns of, a table that looks like something other than a list of edges. */
bool table_check_shape(table *t, const reading *r, const table_profile *p);
bool table_choose_columns(table *t, const reading *r, const table_profile *p);
bool table_find_weights(table *t, const reading *r, const table_profile *p);
bool table_read_edges(const table *t, const reading *r);

/* table_weights.c: weighs the edge of the current row. */
bool table_take_weight(const table *t, const reading *r);
