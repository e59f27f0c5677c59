#include "graph/table/edges.h"

#include "graph/formats/directions.h"
#include "graph/labels.h"
#include "graph/table/profile.h"
#include "graph/table/weight_column.h"

enum { BATCH_ROWS = 8 };

typedef struct {
    uint64_t edges, lone;
    source first_lone; /* The place of the first lone vertex, for a message. */
    quoted first_lone_label;
    bool warned_of_footer, warned_of_width;
} progress;

/* What goes in front of the labels in a column. */
static const char *side_prefix(const reading *r, graph_side side) {
    if (r->options->bipartite) return GRAPH_SIDE_PREFIX(side);
    return !r->preamble.has_sides ? "" : side == SIDE_LEFT ? "L" : "R";
}

static inline uint32_t add_end(const table *t, const reading *r, graph_side side) {
    const char *prefix = side_prefix(r, side);
    bytes label = table_label(t, side);
    return *prefix ? builder_prefixed_vertex(r->out, prefix, label) : builder_vertex(r->out, label);
}

/* Files that were joined repeat their header. */
static bool repeats_header(const table *t) {
    if (!t->has_header_row) return false;
    for (const size_t *column = t->columns; column < t->columns + 2; column++)
        if (!bytes_equal(row_field(&t->row, *column - t->shift), table_name(t, *column)))
            return false;
    return !text_is_numeric(table_name(t, t->columns[0]));
}

static bool refuse_lone(const source *in, quoted label, const char *cause) {
    return source_fail(in, "an edge needs two labels, and this row has only %s%s", label.text,
                       cause);
}

/* A row without a delimiter may also be an edge in another notation, or a footer. The last
 * row may be cut short: it lacks its newline, or it is the only lone one and adds nothing. */
static bool check_lone_label(const table *t, const reading *r, bytes label, progress *seen) {
    bool bare = t->row.count == 1 && r->in->at[0] != '"';
    if (bare && memmem(label.data, label.size, "\xc2\xa0", 2))
        return refuse_lone(r->in, text_quote(label), ", in which a space is a no-break space");
    if (bare && !row_starts_tuple(label) && text_holds_any(label, ",;|\t"))
        return refuse_lone(r->in, text_quote(label), ": use one delimiter in all rows");
    bool adds_nothing = !seen->lone && graph_find_vertex(&r->out->graph, label) != GRAPH_NONE;
    bool is_cut = source_is_at_last_line(r->in) && (adds_nothing || !source_ends_in_newline(r->in));
    bool is_footer = bare && table_kind_of(label) != KIND_TUPLES && text_holds_any(label, " ");
    if (is_cut || (is_footer && !seen->warned_of_footer))
        reading_warn(r, "%s on line %u was read as a lone vertex, but %s", text_quote(label).text,
                     source_line(r->in),
                     is_cut ? "the file may be cut short"
                            : "it may be a footer, or an edge that lacks its delimiter");
    seen->warned_of_footer |= is_footer;
    return true;
}

static bool add_lone_vertex(const table *t, const reading *r, progress *seen) {
    graph_side side = table_end(t, 0).size ? SIDE_LEFT : SIDE_RIGHT;
    bytes label = table_end(t, side);
    if (!label.size)
        return source_fail(r->in, "an edge needs two labels, and columns %zu and %zu are empty",
                           t->columns[0] + 1, t->columns[1] + 1);
    if (!check_lone_label(t, r, label, seen)) return false;
    if (!seen->lone++) seen->first_lone = *r->in, seen->first_lone_label = text_quote(label);
    add_end(t, r, side);
    return reading_goes_on(r);
}

/* Between spaces, further fields may be numbers or a comment, and only a word is suspect. */
static bool check_wide_row(const table *t, const reading *r, progress *seen) {
    if (t->delimiter != ' ')
        return source_fail(r->in, "this row has more columns than the header: put a label that "
                                  "holds the delimiter in quotes");
    bool has_word = false;
    for (size_t i = 2; i < row_kept(&t->row) && !text_starts(t->row.fields[i], "#"); i++)
        has_word |= i >= t->most_fields && !table_is_data(t->row.fields[i]);
    if (has_word && !seen->warned_of_width)
        reading_warn(r,
                     "line %u has more words than there are columns; if a label holds a space, put "
                     "it in quotes",
                     source_line(r->in));
    seen->warned_of_width |= has_word;
    return true;
}

static bool add_row(const table *t, const reading *r, progress *seen) {
    bytes target = table_end(t, 1);
    if (t->row.unclosed)
        return source_fail(r->in, "a quote is not closed, or the file is cut short");
    bool has_comment = t->delimiter == ' ' && target.size == 1 && target.data[0] == '#';
    if (t->most_fields && t->row.filled > t->most_fields && !has_comment &&
        !check_wide_row(t, r, seen))
        return false;
    if (!table_end(t, 0).size || !target.size || has_comment) return add_lone_vertex(t, r, seen);
    uint32_t from = add_end(t, r, SIDE_LEFT);
    builder_edge(r->out, from, add_end(t, r, SIDE_RIGHT));
    size_t column = t->direction_column;
    if (column) directions_take(r, table_name(t, column - 1), row_field(&t->row, column - 1));
    seen->edges++;
    return reading_goes_on(r) && (!r->options->weights || table_take_weight(t, r));
}

/* Rows are read a few at a time, so that the waits for their labels' memory overlap. */
static bool read_batch(table *batch, const reading *r, progress *seen) {
    const uint8_t *places[BATCH_ROWS];
    bytes left = text_view(side_prefix(r, SIDE_LEFT));
    bytes right = text_view(side_prefix(r, SIDE_RIGHT));
    size_t count = 0;
    for (; count < BATCH_ROWS && table_next_row(&batch[count], r->in); count++) {
        places[count] = r->in->at;
        labels_prefetch(r->out->graph.labels, left, table_end(&batch[count], 0));
        labels_prefetch(r->out->graph.labels, right, table_end(&batch[count], 1));
    }
    for (size_t i = 0; i < count; i++) {
        r->in->at = places[i];
        if (!repeats_header(&batch[i]) && !add_row(&batch[i], r, seen)) return false;
    }
    return true;
}

static bool report_lone_vertices(const reading *r, progress *seen) {
    if (!seen->lone) return true;
    if (!seen->edges)
        return refuse_lone(&seen->first_lone, seen->first_lone_label,
                           row_starts_tuple(text_view(seen->first_lone_label.text + 1))
                               ? ": if that is an edge, leave out the brackets"
                               : ", and no row has two");
    builder_note(r->out,
                 "note      rows with one label, read as a vertex and no edge: %s; the first is %s "
                 "on line %u",
                 text_count(seen->lone).text, seen->first_lone_label.text,
                 source_line(&seen->first_lone));
    return true;
}

/* "NA" is also Namibia, so it stays a vertex. */
static void warn_of_missing_values(const reading *r) {
    const graph *g = &r->out->graph;
    bytes spellings = text_view(TABLE_MISSING_VALUES);
    for (bytes word; (word = text_next_word(&spellings)).size;)
        if (graph_find_vertex(g, word) != GRAPH_NONE ||
            graph_find_on_side(g, SIDE_LEFT, word) != GRAPH_NONE ||
            graph_find_on_side(g, SIDE_RIGHT, word) != GRAPH_NONE)
            reading_warn(r,
                         "%s was read as a vertex; if it stands for a missing end, leave "
                         "those fields empty",
                         text_quote(word).text);
}

bool table_read_edges(const table *t, const reading *r) {
    table batch[BATCH_ROWS];
    progress seen = {0};
    uint64_t declared = r->preamble.edges;
    bool valid = true;
    if (r->preamble.has_sides && !r->options->bipartite)
        builder_note(r->out, "note      the two sides number their vertices separately, so they "
                             "are L1, L2, ... and R1, R2, ...");
    for (size_t i = 0; i < BATCH_ROWS; i++) batch[i] = *t, batch[i].row = (row){0};
    while (valid && r->in->rest.size) valid = read_batch(batch, r, &seen);
    for (size_t i = 0; i < BATCH_ROWS; i++) row_free(&batch[i].row);
    warn_of_missing_values(r);
    return valid && report_lone_vertices(r, &seen) &&
           (!declared || reading_check_count(r, "edges", declared, seen.edges, false));
}
