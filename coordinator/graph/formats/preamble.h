/* What the comments at the top of a file say about its graph. */
#pragma once

#include "text/source.h"

typedef struct {
    bool exists; /* The file starts with a comment. */
    bool is_konect, has_sides, is_directed;
    uint64_t edges; /* 0 if no comment counts them. */
} preamble;

preamble preamble_read(source in);

/* Gives the text of the next comment without its marks, or fails at a line of another kind. It
 * skips the empty rows of a spreadsheet. */
bool preamble_next_comment(source *in, bytes *text);
