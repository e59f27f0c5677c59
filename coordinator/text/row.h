/* Splits text into fields. A field may be in double quotes, with "" for a quote in it. The
 * delimiter ' ' stands for any run of white space. */
#pragma once

#include "text/source.h"

enum { ROW_MAX_FIELDS = 64 };

/* A zeroed row is ready for use. Its fields are valid until it is read again. */
typedef struct {
    bytes fields[ROW_MAX_FIELDS]; /* Each is trimmed. Further fields are only counted. */
    size_t count;
    size_t filled;       /* The fields that are not empty. */
    bool unclosed;       /* The file ended inside quotes. */
    bool keeps_brackets; /* Set by the caller: (0, 1), [0, 1] and {'a': 1} are one field each. */
    buffer unquoted;
} row;

/* A quoted field may span lines, unless the delimiter is ' '. */
bool row_read(row *r, source *in, char delimiter);

static inline size_t row_kept(const row *r) {
    return r->count < ROW_MAX_FIELDS ? r->count : ROW_MAX_FIELDS;
}

static inline bytes row_field(const row *r, size_t index) {
    return index < row_kept(r) ? r->fields[index] : text_view("");
}

static inline bool row_starts_tuple(bytes text) {
    return text.size && (text.data[0] == '(' || text.data[0] == '[');
}

static inline void row_free(row *r) { buffer_free(&r->unquoted); }

/* Gives the fields of a line one at a time, for formats whose lines may be of any length. A tuple
 * such as (0, 1) is one cell. */
typedef struct {
    char delimiter;
    bool skips_empty_rows; /* Rows of nothing but delimiters. */
    bool drops_last_byte;  /* Each line ends in a delimiter with no cell after it. */
    bytes rest;
    bool more, has_open_quote, has_open_bracket;
    buffer unquoted;
} cells;

/* The first of tab, semicolon and comma that is between cells in the first lines, or else ' '. */
char cells_find_delimiter(source in);
/* Moves to the next line that is neither empty nor a # comment. */
bool cells_next_line(cells *c, source *in);
void cells_start(cells *c, bytes line);
/* The cell is trimmed, and valid until the next call. */
bool cells_next(cells *c, bytes *cell);
/* The same, but it skips empty cells. */
bool cells_next_filled(cells *c, bytes *cell);
static inline void cells_free(cells *c) { buffer_free(&c->unquoted); }
