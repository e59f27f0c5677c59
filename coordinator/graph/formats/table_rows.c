/* Reads the rows of a table, and skips its comments. The other table files all build on this. */
#include <ctype.h>

#include "graph/formats/table.h"
#include "graph/labels.h"

static bool is_comment_mark(uint8_t c) { return c == '#' || c == '%'; }

/* Whether the text starts like the label #tag, and not like "# a comment". */
static bool is_hash_label(bytes text) {
    return text.size > 1 && is_comment_mark(text.data[0]) &&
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

static bool skip_comment(const table *t, source *in) {
    size_t at = 0;
    while (at < in->rest.size && (in->rest.data[at] == ' ' || in->rest.data[at] == '\t')) at++;
    bytes start = text_after(in->rest, at), line;
    if (!start.size || starts_a_label(start.data[0])) return false;
    bool marked = is_comment_mark(start.data[0]) ||
                  (start.data[0] == '/' && text_starts(start, "// ")) || table_is_rule(start);
    return marked && !(t->hash_labels && is_hash_label(start)) && source_next_line(in, &line);
}

bool table_next_row(table *t, source *in) {
    t->row.keeps_brackets = true;
    for (;;) {
        if (skip_comment(t, in)) continue;
        if (!row_read(&t->row, in, t->delimiter)) return false;
        if (t->row.filled) return true;
    }
}

bytes table_without_point_zero(bytes field) {
    bytes rest = field, whole = text_next_field(&rest, '.');
    return text_is(rest, "0") && text_is_integer(whole) ? whole : field;
}

/* ---- What comments say ---- */

/* SNAP writes "# Nodes: 6474 Edges: 13233". KONECT writes "% bip ...", and "% EDGES N N" below
 * it. */
void table_read_comments(table *t, source in) {
    bool konect = false;
    for (bytes line; source_next_content(&in, "", &line) && is_comment_mark(line.data[0]);) {
        bytes words = text_after(line, 1), word = text_next_word(&words);
        if (konect && !t->declared && !text_to_number(word, &t->declared)) t->declared = 0;
        konect = line.data[0] == '%' && text_is_among(word, "sym asym bip");
        t->ends_are_known |= konect;
        t->konect_sides |= konect && text_is(word, "bip");
        for (bool snap = text_is(word, "nodes:"); snap && word.size; word = text_next_word(&words))
            if (text_is(word, "edges:") && !text_to_number(text_next_word(&words), &t->declared))
                t->declared = 0;
    }
}

/* A row such as "#tag alice" is an edge if labels like #tag stand in the second column too. If none
 * does, and such a row could still be an edge to a known vertex, the user is warned. */
void table_settle_hash_labels(table *t, const reading *r, size_t width) {
    table all = table_like(t);
    labels *known = labels_create();
    bool doubtful = false, seen = false;
    all.hash_labels = true;
    for (int pass = 0; pass < 2; pass++) {
        source in = *r->in;
        for (size_t i = 0; i < SAMPLE_ROWS && table_next_row(&all, &in); i++) {
            bool tagged = is_hash_label(row_field(&all.row, 0));
            seen |= is_hash_label(table_end(&all, 1));
            doubtful |= tagged &&
                        (t->hash_labels || (all.row.count <= width &&
                                            labels_find(known, table_end(&all, 1)) != GRAPH_NONE));
            for (size_t end = 0; !tagged && end < 2; end++) labels_add(known, table_end(&all, end));
        }
    }
    if (doubtful && !seen)
        builder_note(r->out, "warning   rows that start with # were taken for %s",
                     t->hash_labels ? "edges; a comment needs a space after it"
                                    : "comments; put a label like that in quotes");
    t->hash_labels |= seen;
    labels_free(known);
    row_free(&all.row);
}
