#include "graph/table/table.h"

#include <ctype.h>

bool table_is_hash_label(bytes text) {
    return text.size > 1 && strchr("#%", text.data[0]) &&
           (isalnum(text.data[1]) || text.data[1] >= 0x80);
}

bool table_is_rule(bytes text) {
    size_t at = 0, dashes = 0;
    for (; at < text.size && strchr("-=+|: \t", text.data[at]); at++)
        dashes += text.data[at] == '-' || text.data[at] == '=';
    return (at == text.size || text.data[at] == '\n') &&
           dashes >= (at && text.data[0] == '|' ? 2 : 4);
}

/* A shortcut for most rows: no comment or rule starts like this. */
static bool starts_a_label(uint8_t c) { return c >= '0' && c != ':' && c != '=' && c != '|'; }

bool table_skip_comment(const table *t, source *in) {
    size_t at = 0;
    while (at < in->rest.size && (in->rest.data[at] == ' ' || in->rest.data[at] == '\t')) at++;
    bytes start = text_after(in->rest, at), line;
    if (!start.size || starts_a_label(start.data[0])) return false;
    bool marked = strchr("#%", start.data[0]) || text_starts(start, "// ") || table_is_rule(start);
    return marked && !(t->hash_labels && table_is_hash_label(start)) && source_next_line(in, &line);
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
