/* The cells of one line, one at a time, for formats whose lines may be of any length. A cell may be
 * in double quotes, with "" for a quote in it, or a tuple such as (0, 1). */
#pragma once

#include "text/source.h"

typedef struct {
    char delimiter;        /* ' ' stands for any run of white space. */
    bool skips_empty_rows; /* Those of nothing but delimiters. */
    bool drops_last_byte;  /* Of each line, which is a delimiter with no cell after it. */
    bytes rest;
    bool more;
    buffer unquoted;
} cells;

/* The first of tab, semicolon and comma that is between cells in the first lines, or else ' '. */
char cells_find_delimiter(source in);
/* Moves to the next line that is neither empty nor a # comment. */
bool cells_next_line(cells *c, source *in);
void cells_start(cells *c, bytes line);
/* The cell is trimmed, and valid until the next call. */
bool cells_next(cells *c, bytes *cell);
/* The same, past empty cells. */
bool cells_next_filled(cells *c, bytes *cell);
static inline void cells_free(cells *c) { buffer_free(&c->unquoted); }
