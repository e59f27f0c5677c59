#include "graph/table/reader.h"

#include "graph/table/counts.h"
#include "graph/table/delimiter.h"
#include "graph/table/edges.h"
#include "graph/table/ends.h"
#include "graph/table/header.h"
#include "graph/table/shape.h"
#include "graph/table/weight_column.h"

static void describe(table *t, const reading *r, const table_profile *p) {
    error line = {""};
    for (size_t end = 0; end < 2; end++) {
        bytes name = table_name(t, t->columns[end]);
        error_append(&line, "%s%zu", end ? " and " : "", t->columns[end] + 1);
        if (name.size) error_append(&line, " %s", text_quote(name).text);
    }
    source in = *r->in;
    bool found = false;
    while (!found && table_next_row(t, &in)) found = table_end(t, 0).size && table_end(t, 1).size;
    if (found)
        error_append(&line, "; first edge %s - %s", text_quote(table_label(t, 0)).text,
                     text_quote(table_label(t, 1)).text);
    const char *header = t->shift ? " one field short" : t->has_header_row ? "" : " in a comment";
    builder_note(r->out, "table     %s, %s header%s; ends in columns %s",
                 table_delimiter_name(t->delimiter), t->header.count ? "a" : "no",
                 t->header.count ? header : "", line.text);
    line = (error){""};
    for (size_t i = 0; i < PROFILED_COLUMNS; i++)
        if (!table_has_end_in(t, i) && p->columns[i].filled)
            error_append(&line, "%s%zu (%s)", *line.text ? ", " : "", i + 1,
                         column_content(&p->columns[i]));
    if (*line.text) builder_note(r->out, "          other columns: %s", line.text);
}

/* pandas writes a column of whole numbers as 1.0, 2.0, ... as soon as one of them is missing. */
static void join_spellings_of_numbers(table *t, const reading *r, const table_profile *p) {
    const column_profile *a = profile_column(p, t->columns[0]);
    const column_profile *b = profile_column(p, t->columns[1]);
    size_t point_zeros = a->point_zeros + b->point_zeros;
    t->drops_point_zero = column_is_whole(a) && column_is_whole(b) && point_zeros &&
                          point_zeros < a->filled + b->filled && !r->options->bipartite;
    if (t->drops_point_zero)
        reading_warn(r, "some labels are written like 1.0 and others like 1, and the two were "
                        "taken for the same vertex");
}

/* A row such as "#tag alice" is an edge below a header, or if such labels are targets too. Where it
 * is a comment but would be an edge to a known vertex, the user is warned. */
static void settle_hash_labels(table *t, const reading *r, const table_profile *p) {
    table all = table_like(t);
    source in = *r->in;
    bool doubtful = false, seen = false;
    all.hash_labels = true;
    for (size_t i = 0; i < SAMPLE_ROWS && table_next_row(&all, &in); i++) {
        seen |= table_is_hash_label(table_end(&all, 1));
        bool fits = all.row.count <= p->width && profile_has(p, table_end(&all, 1), ALL_COLUMNS);
        doubtful |= table_is_hash_label(all.row.fields[0]) && fits;
    }
    if (doubtful && !seen)
        reading_warn(r, "rows that start with # were taken for %s",
                     t->hash_labels ? "edges; a comment needs a space after it"
                                    : "comments; put a label like that in quotes");
    t->hash_labels |= seen;
    row_free(&all.row);
}

/* If most rows have a number after the header's last name, the header just lacks a name. */
static size_t find_most_fields(const table *t, const table_profile *p) {
    size_t width = t->header.count + t->shift;
    if (t->delimiter == ' ') return width ? width : p->widest;
    bool adds_numbers = p->width > width && !column_has_words(profile_column(p, width));
    return t->has_header_row && !adds_numbers ? width : 0;
}

static bool settle_columns(table *t, const reading *r, const table_profile *p) {
    if (!table_check_shape(t, r, p)) return false;
    if (t->top_doubt)
        reading_warn(r, "the line that starts with %s was taken for %s", t->top_label.text,
                     t->top_doubt);
    if (!table_guess_ends(t, r, p)) return false;
    join_spellings_of_numbers(t, r, p);
    settle_hash_labels(t, r, p);
    if (!r->options->columns) t->most_fields = find_most_fields(t, p);
    for (size_t i = 0; i < p->width; i++)
        if (text_is_among(table_name(t, i), "type directed direction") ||
            (i == t->columns[0] + 1 && profile_column(p, i)->kind == KIND_ARROWS))
            t->direction_column = i + 1;
    describe(t, r, p);
    return table_find_weights(t, r, p);
}

static bool read_rows(table *t, const reading *r, const char *delimiters) {
    if (!table_parse_columns(t, r) || !table_find_delimiter(t, r, delimiters)) return false;
    table_find_header(t, r);
    if (!table_take_named_ends(t, r) || !table_skip_counts(t, r)) return false;
    table_profile p = table_profile_rows(t, *r->in);
    bool valid = settle_columns(t, r, &p);
    table_profile_free(&p);
    return valid && table_read_edges(t, r);
}

static bool read_table(reading *r, const char *delimiters) {
    table t = {.columns = {0, 1}, .ends_are_known = r->preamble.is_konect};
    bool valid = read_rows(&t, r, delimiters);
    const char *name = t.delimiter == ' ' ? "edgelist" : t.delimiter == '\t' ? "tsv" : "csv";
    r->out->graph.format = text_view(name);
    row_free(&t.row);
    row_free(&t.header);
    return valid;
}

/* A .csv file that has no delimiter at all is still read, unless --format says otherwise. */
static bool read_edge_list(reading *r) {
    return read_table(r, r->options->format ? " " : "\t;,| ");
}
static bool read_tsv(reading *r) { return read_table(r, r->options->format ? "\t" : "\t;,| "); }
static bool read_csv(reading *r) { return read_table(r, "\t;,|"); }

static likeness sniff_csv(source in) {
    bytes line = text_view("");
    for (int i = 0; i < MOST_TITLE_ROWS; i++) source_next_content(&in, "#%", &line);
    return text_holds_any(line, ",;") ? LOOKS_POSSIBLE : LOOKS_UNLIKE;
}

#define AS_TABLE .can_have_sides = true, .follows_header = true, .follows_columns = true
const graph_format format_edge_list = {"edgelist snap konect", "", NULL, read_edge_list, AS_TABLE};
const graph_format format_csv = {"csv", "csv", sniff_csv, read_csv, AS_TABLE};
const graph_format format_tsv = {"tsv", "tsv", NULL, read_tsv, AS_TABLE};
