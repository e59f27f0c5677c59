/* Reads the rows of a table, and skips its comments. The other table files all build on this. */
#include <ctype.h>

#include "graph/formats/table.h"

bool table_is_comment_mark(uint8_t c) { return c == '#' || c == '%'; }

bool table_is_hash_label(bytes text) {
    return text.size > 1 && table_is_comment_mark(text.data[0]) &&
           (isalnum(text.data[1]) || text.data[1] >= 0x80);
}

static bool skip_comment(const table *t, source *in) {
    size_t at = 0;
    while (at < in->rest.size && (in->rest.data[at] == ' ' || in->rest.data[at] == '\t')) at++;
    bytes start = text_after(in->rest, at), line;
    bool marked = start.size && (table_is_comment_mark(start.data[0]) ||
                                 (start.data[0] == '/' && text_starts(start, "// ")));
    return marked && !(t->hash_labels && table_is_hash_label(start)) && source_next_line(in, &line);
}

bool table_next_row(table *t, source *in) {
    for (;;) {
        if (skip_comment(t, in)) continue;
        if (!row_read(&t->row, in, t->delimiter)) return false;
        if (t->row.filled) return true;
    }
}
