#include "graph/table/table.h"

#include <ctype.h>

bool table_is_hash_label(bytes text) {
    return text.size > 1 && strchr("#%", text.data[0]) &&
           (isalnum(text.data[1]) || text.data[1] >= 0x80);
}

bool table_is_ruled_line(bytes text) {
    size_t at = 0, dashes = 0;
    for (; at < text.size && strchr("-=+|: \t", text.data[at]); at++)
        dashes += text.data[at] == '-' || text.data[at] == '=';
    return (at == text.size || text.data[at] == '\n') && dashes >= (text_starts(text, "|") ? 2 : 4);
}

bool table_skip_comment(const table *t, source *in) {
    /* A shortcut for most rows. */
    if (!in->rest.size || isalnum(in->rest.data[0]) || in->rest.data[0] == '"') return false;
    bytes rest = in->rest, line = text_trim(text_next_field(&rest, '\n'));
    bool is_comment = text_starts(line, "#") || text_starts(line, "%") || text_starts(line, "// ");
    if (t->hash_labels && table_is_hash_label(line)) return false;
    return (is_comment || table_is_ruled_line(line)) && source_next_line(in, &line);
}

bool table_next_row(table *t, source *in) {
    t->row.keeps_brackets = true;
    for (;;) {
        if (table_skip_comment(t, in)) continue;
        if (!row_read(&t->row, in, t->delimiter)) return false;
        if (t->row.filled) return true;
    }
}

bytes table_without_point_zero(bytes field) {
    bytes rest = field, whole = text_next_field(&rest, '.');
    return text_is(rest, "0") && text_is_integer(whole) ? whole : field;
}
