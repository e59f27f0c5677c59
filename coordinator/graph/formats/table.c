/* Edge lists as SNAP and KONECT publish them, CSV and TSV. */
#include "graph/formats/table.h"

#include "graph/labels.h"

enum { BATCH_ROWS = 8 };

/* ---- What comments say ---- */

/* SNAP writes "# Nodes: 6474 Edges: 13233". KONECT writes "% bip ...", and "% EDGES N N" below
 * it. */
static bool read_leading_comments(table *t, source in) {
    bool konect = false, bipartite = false;
    for (bytes line; source_next_content(&in, "", &line) && table_is_comment_mark(line.data[0]);) {
        bytes words = text_after(line, 1), word = text_next_word(&words);
        if (konect && !t->declared && !text_to_number(word, &t->declared)) t->declared = 0;
        konect = line.data[0] == '%' && text_is_among(word, "sym asym bip");
        bipartite |= konect && text_is(word, "bip");
        for (bool snap = text_is(word, "nodes:"); snap && word.size; word = text_next_word(&words))
            if (text_is(word, "edges:") && !text_to_number(text_next_word(&words), &t->declared))
                t->declared = 0;
    }
    return bipartite;
}

/* Decides whether a row such as "#tag alice" is an edge or a comment. It is an edge if labels like
 * #tag stand in the second column too. If none does, and such a row could still be an edge to a
 * known vertex, the user is warned. */
static void settle_hash_labels(table *t, const reading *r) {
    table all = table_like(t);
    labels *known = labels_create();
    bool doubtful = false, seen = false;
    all.hash_labels = true;
    for (int pass = 0; pass < 2; pass++) {
        source in = *r->in;
        for (size_t i = 0; i < SAMPLE_ROWS && table_next_row(&all, &in); i++) {
            bool tagged = table_is_hash_label(row_field(&all.row, 0));
            seen |= table_is_hash_label(table_end(&all, 1));
            doubtful |= tagged &&
                        (t->hash_labels || (all.row.count <= t->row.count &&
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

/* ---- Edges ---- */

static bool check_row(const table *t, const source *in) {
    if (t->row.unclosed) return source_fail(in, "a quote is not closed, or the file is cut short");
    if (t->most_fields && t->row.filled > t->most_fields)
        return source_fail(in, "this row has more columns than the header: put a label that holds "
                               "the delimiter in quotes");
    if (table_end(t, 0).size && table_end(t, 1).size &&
        !(t->delimiter == ' ' && text_is(table_end(t, 1), "#")))
        return true;
    return source_fail(in, "an edge needs two labels, and this row has only %s%s",
                       text_quote(table_end(t, !table_end(t, 0).size)).text,
                       memmem(table_end(t, 0).data, table_end(t, 0).size, "\xc2\xa0", 2)
                           ? ", in which a space is a no-break space"
                           : "");
}

static bool repeats_header(const table *t) {
    for (size_t end = 0; t->has_header && end < 2; end++)
        if (table_end(t, end).size + 2 != strlen(t->header_ends[end].text) ||
            strcmp(text_quote(table_end(t, end)).text, t->header_ends[end].text) != 0)
            return false;
    return t->has_header && !text_is_numeric(table_end(t, 0));
}

/* What goes in front of the labels in a column. `bipartite` is what a KONECT file says of itself.
 */
static const char *side_prefix(const reading *r, graph_side side, bool bipartite) {
    if (r->options->bipartite) return GRAPH_SIDE_PREFIX(side);
    return !bipartite ? "" : side == SIDE_LEFT ? "L" : "R";
}

static uint32_t add_end(const table *t, const reading *r, graph_side side, bool bipartite) {
    const char *prefix = side_prefix(r, side, bipartite);
    return *prefix ? builder_prefixed_vertex(r->out, prefix, table_end(t, side))
                   : builder_vertex(r->out, table_end(t, side));
}

static bool add_edge(const table *t, const reading *r, bool bipartite) {
    uint32_t from = add_end(t, r, SIDE_LEFT, bipartite);
    builder_edge(r->out, from, add_end(t, r, SIDE_RIGHT, bipartite));
    return reading_goes_on(r) && (!r->options->weights || table_take_weight(t, r));
}

/* Rows are read a few at a time, so that the waits for their labels' memory overlap. */
static bool read_batch(table *batch, const reading *r, bool bipartite, uint64_t *rows) {
    const uint8_t *places[BATCH_ROWS];
    bytes left = text_view(side_prefix(r, SIDE_LEFT, bipartite));
    bytes right = text_view(side_prefix(r, SIDE_RIGHT, bipartite));
    size_t count = 0;
    for (; count < BATCH_ROWS && table_next_row(&batch[count], r->in); count++) {
        places[count] = r->in->at;
        labels_prefetch(r->out->graph.labels, left, table_end(&batch[count], 0));
        labels_prefetch(r->out->graph.labels, right, table_end(&batch[count], 1));
    }
    for (size_t i = 0; i < count; i++, ++*rows) {
        r->in->at = places[i];
        if (repeats_header(&batch[i])) continue;
        if (!check_row(&batch[i], r->in) || !add_edge(&batch[i], r, bipartite)) return false;
    }
    return true;
}

static bool read_edges(const table *t, const reading *r, bool bipartite) {
    table batch[BATCH_ROWS];
    uint64_t rows = 0;
    bool valid = true;
    if (bipartite && !r->options->bipartite)
        builder_note(r->out, "note      the two sides number their vertices separately, so they "
                             "are L1, L2, ... and R1, R2, ...");
    for (size_t i = 0; i < BATCH_ROWS; i++) {
        batch[i] = *t;
        batch[i].row = (row){0};
    }
    while (valid && r->in->rest.size) valid = read_batch(batch, r, bipartite, &rows);
    for (size_t i = 0; i < BATCH_ROWS; i++) row_free(&batch[i].row);
    return valid && (!t->declared || reading_check_count(r, "edges", t->declared, rows, false));
}

static bool looks_like_json(bytes text) {
    bytes start = text_trim(text), next = start.size ? text_trim(text_after(start, 1)) : start;
    return next.size && strchr("[{", start.data[0]) && strchr("[{\"", next.data[0]);
}

static bool read_table(reading *r, const char *delimiters) {
    table t = {0};
    if (looks_like_json(r->in->rest) && !r->options->format)
        return source_fail(
            r->in,
            "this is JSON, which cleave does not read as a graph: write an edge list or GraphML");
    bool bipartite = read_leading_comments(&t, *r->in);
    bool valid = table_find_delimiter(&t, r, delimiters) && table_skip_header(&t, r);
    if (valid) settle_hash_labels(&t, r);
    valid = valid && table_check_shape(&t, r) && table_find_weights(&t, r) &&
            read_edges(&t, r, bipartite);
    r->out->graph.format = text_view(t.delimiter == ' '    ? "edgelist"
                                     : t.delimiter == '\t' ? "tsv"
                                                           : "csv");
    row_free(&t.row);
    return valid;
}

/* A .csv file that has no delimiter at all is still read, unless --format says otherwise. */
static bool read_edge_list(reading *r) {
    return read_table(r, r->options->format ? " " : "\t;,| ");
}
static bool read_tsv(reading *r) { return read_table(r, r->options->format ? "\t" : "\t;,| "); }
static bool read_csv(reading *r) { return read_table(r, "\t;,|"); }

static likeness sniff_any(source in) { return (void)in, LOOKS_POSSIBLE; }

static likeness sniff_csv(source in) {
    bytes line = {0};
    for (int i = 0; i < MOST_TITLE_ROWS; i++) source_next_content(&in, "#%", &line);
    return line.size && (memchr(line.data, ',', line.size) || memchr(line.data, ';', line.size))
               ? LOOKS_POSSIBLE
               : LOOKS_UNLIKE;
}

const graph_format format_edge_list = {"edgelist snap konect", "", sniff_any, read_edge_list,
                                       .can_have_sides = true};
const graph_format format_csv = {"csv", "csv", sniff_csv, read_csv, .can_have_sides = true};
const graph_format format_tsv = {"tsv", "tsv", sniff_any, read_tsv, .can_have_sides = true};
