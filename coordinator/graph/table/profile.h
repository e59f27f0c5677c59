/* What each column of a table holds, in a sample of rows. For example:
 *
 *   0,ash,elm,2024-03-01,0.5      a row index, two columns of words that are linked because they
 *   1,elm,fir,2024-03-02,2        share labels, times, and fractions
 *   2,fir,ash,2024-03-02,1.5
 *
 * The profile decides nothing. The header, the shape and the ends are all decided from it. */
#pragma once

#include "graph/table/table.h"

enum { PROFILED_COLUMNS = 32 };

/* What a field holds, or what all the fields of a column hold. */
typedef enum {
    KIND_EMPTY,
    KIND_ARROWS,
    KIND_ATTRIBUTES, /* As networkx writes them: {'weight': 3}. */
    KIND_TIMES,
    KIND_FRACTIONS,
    KIND_INDEX,   /* A row index. Only the first column can be one. */
    KIND_NUMBERS, /* Whole numbers. This kind and those below may be labels. */
    KIND_ADDRESSES,
    KIND_TUPLES,
    KIND_MISSING, /* A field such as NA, which does not change the kind of its column. */
    KIND_WORDS,
    KIND_MIXED, /* A column with fields of several kinds. */
} table_kind;

/* Each number counts fields. */
typedef struct {
    table_kind kind;
    size_t filled, distinct;
    size_t point_zeros;  /* Numbers that are written like 3.0. */
    size_t unix_times;   /* Numbers as large as a Unix time, such as 1700000000. */
    size_t rises, steps; /* Numbers that exceed the number above them, and by exactly 1. */
    uint64_t last_number, largest_number;
} column_profile;

/* A set of columns has a bit for each. Rows with one field count as a column of their own, and
 * LATER stands for the third column and all after it. */
typedef uint64_t column_set;
#define LONE_ROWS ((column_set)1 << PROFILED_COLUMNS)
/* The first two pieces of each row, if it is split at every delimiter that there is. */
#define PIECE(index) (LONE_ROWS << (1 + (index)))
#define FIRST ((column_set)1)
#define SECOND ((column_set)2)
#define LATER (LONE_ROWS - 4)
#define ALL_COLUMNS (FIRST | SECOND | LATER)

typedef struct {
    char delimiter;
    column_profile columns[PROFILED_COLUMNS + 1]; /* The last one stays empty. */
    table_kind kind;                              /* The kind of all columns together. */
    column_set holding[KIND_MIXED];               /* By kind: the columns with some field of it. */
    size_t rows, lone_rows; /* Rows with several filled fields, and with just one. */
    size_t width, widest;   /* The number of fields in most rows, and in the longest. */
    size_t widths;          /* How many different widths occur, lone rows aside. */
    size_t loop_rows;       /* Rows whose first field comes again in the row. */
    size_t colon_rows;      /* Rows whose first field ends in a colon. */
    size_t sign_rows;       /* Rows in which a sign such as "(" or "=" is a word of its own. */
    size_t code_rows;       /* Rows with a field like $ns or (edge 0 1), lone ones too. */
    size_t misfit_rows;     /* Rows of another width, and another kind of end, than most have. */
    bool has_inner_header;  /* A row that names the ends follows a heading. */
    bool has_packed_field;  /* Some end holds the delimiter or a bracket. */
    /* A matrix has zeros on its diagonal. These count them for a diagonal that starts in row 2
     * (below labels), in the corner, and in column 2 (beside labels). */
    size_t zero_diagonal[3];
    struct labels *values; /* Each different field once. */
    column_set *found_in;  /* For each of those values, the columns that hold it. */
    size_t capacity;
} table_profile;

table_kind table_kind_of(bytes field);
/* Whether the field is a number, a time, a tuple or attributes, and so no name of a column. */
bool table_is_data(bytes field);

table_profile table_profile_rows(const table *t, source in);
void table_profile_free(table_profile *p);

/* How many different values stand both in a column of `a` and in one of `b`. */
size_t profile_shared(const table_profile *p, column_set a, column_set b);
static inline size_t profile_count(const table_profile *p, column_set columns) {
    return profile_shared(p, columns, columns);
}
/* Of all values in two columns, the fraction that stands in both. */
double profile_overlap(const table_profile *p, size_t a, size_t b);
/* Whether two columns share more labels than chance would give. */
bool profile_links(const table_profile *p, size_t a, size_t b);
bool profile_has(const table_profile *p, bytes value, column_set columns);
/* Whether those columns hold the word, or one that differs only in its number or last letter. */
bool profile_has_like(const table_profile *p, bytes word, column_set columns);
/* Describes the column for a message, as in "a row index". */
const char *column_content(const column_profile *c);

static inline const column_profile *profile_column(const table_profile *p, size_t column) {
    return &p->columns[column < PROFILED_COLUMNS ? column : PROFILED_COLUMNS];
}
static inline column_set column_bit(size_t column) {
    return column < PROFILED_COLUMNS ? (column_set)1 << column : 0;
}
static inline bool column_has_labels(const column_profile *c) { return c->kind >= KIND_NUMBERS; }
static inline bool column_has_words(const column_profile *c) { return c->kind >= KIND_WORDS; }
static inline bool column_is_whole(const column_profile *c) {
    return c->kind == KIND_NUMBERS || c->kind == KIND_INDEX;
}
static inline bool column_is_numeric(const column_profile *c) {
    return column_is_whole(c) || c->kind == KIND_FRACTIONS;
}
static inline bool column_is_constant(const column_profile *c) {
    return c->distinct == 1 && c->filled > 1;
}
