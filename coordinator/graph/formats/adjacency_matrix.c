/* An adjacency matrix as a table of numbers, with or without labels above and beside it. Each entry
 * that is neither 0 nor empty is an edge. Vertices without labels are numbered from 0. */
#include <stdlib.h>

#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/labels.h"
#include "support/memory.h"
#include "text/row.h"

typedef struct {
    cells cells;
    size_t rows, columns; /* The size of the matrix without its labels. */
    bool has_header, has_row_labels;
    bool has_corner;     /* The header has a cell above the labels of the rows. */
    uint32_t *by_column; /* The vertex of each column. */
    bool has_values;     /* Some entry is neither 0 nor 1. */
} matrix;

static bool is_entry(bytes cell) {
    if (text_is_numeric(cell)) return !text_is_address(cell);
    return !cell.size || text_is_among(cell, "true false");
}

/* A spreadsheet may write 0,00. */
static bool is_zero(bytes entry) {
    if (text_starts(entry, "0,")) entry = text_after(entry, 2);
    return !entry.size || text_is_zero(entry) || text_is(entry, "false");
}

static bool is_one(bytes entry) {
    return text_is(entry, "true") || (text_starts(entry, "1") && is_zero(text_after(entry, 1)) &&
                                      (entry.size == 1 || entry.data[1] == '.'));
}

/* ---- What a spreadsheet saves around the matrix ---- */

/* A title is a line with one word, at its start. Excel's "sep=;" is one too. */
static bool skip_title(cells *c, source *in) {
    source next = *in;
    bytes cell;
    if (!cells_next_line(c, &next) || !cells_next(c, &cell) || is_entry(cell) ||
        cells_next_filled(c, &cell))
        return false;
    *in = next;
    return true;
}

static bool ends_each_line(cells *c, source in) {
    while (cells_next_line(c, &in))
        if (c->rest.data[c->rest.size - 1] != (uint8_t)c->delimiter) return false;
    return true;
}

/* Moves past titles, and gives cells that leave out empty rows and an empty last column. If the
 * matrix writes nothing for 0, these could all be part of it. */
static cells start_cells(source *in) {
    cells c = {cells_find_delimiter(*in),
               .skips_empty_rows = memchr(in->rest.data, '0', in->rest.size)};
    for (size_t i = 0; c.skips_empty_rows && i < MOST_TITLE_ROWS && skip_title(&c, in);) i++;
    c.drops_last_byte = c.skips_empty_rows && ends_each_line(&c, *in);
    return c;
}

/* ---- Where the labels are ---- */

/* What the cells of the first row, or of the first column, have in common. */
typedef struct {
    size_t count, words;
    labels *integers; /* Each different whole number. */
} margin;

static void margin_add(margin *m, bytes cell) {
    m->count++;
    m->words += !is_entry(cell);
    if (text_is_integer(cell)) labels_add(m->integers, cell);
}

static bool is_numbering(const margin *m) { return labels_count(m->integers) == m->count; }

/* `top` and `side` leave out the cell that they share. `width` is that of the second row. */
static void place_labels(matrix *m, const read_options *options, bytes first, margin *top,
                         margin *side, size_t width) {
    bool short_header = side->count && top->count + 2 == width, square = !options->bipartite;
    bool titled = !is_entry(first) && side->count && (!side->words || top->count == side->count);
    bool corner = (!first.size && is_numbering(top)) || (titled && is_numbering(top));
    size_t rows = side->count + 1, top_words = top->words, side_words = side->words;
    bool row_labels = side_words || ((!first.size || titled) && top_words && is_numbering(side) &&
                                     (!first.size || width == rows));
    margin_add(top, first);
    margin_add(side, first);
    m->has_header = options->header != HEADER_AUTO
                        ? options->header == HEADER_YES
                        : top_words || short_header || corner ||
                              (square && rows == width + 1 && (top->words || is_numbering(top)));
    m->rows = rows - m->has_header;
    m->has_row_labels = row_labels || (m->has_header ? short_header || corner : side->words) ||
                        (square && width == m->rows + 1 && (m->has_header || is_numbering(side)));
    m->has_corner = m->has_row_labels && !short_header;
    m->columns = width - m->has_row_labels;
}

static bool find_layout(matrix *m, source in, const read_options *options) {
    cells *c = &m->cells;
    bytes cell;
    if (!cells_next_line(c, &in) || !cells_next(c, &cell)) return false;
    margin top = {.integers = labels_create()}, side = {.integers = labels_create()};
    char *first = memory_format("%.*s", (int)(cell.size < 400 ? cell.size : 400), cell.data);
    while (cells_next(c, &cell)) margin_add(&top, cell);
    size_t width = top.count + 1;
    while (cells_next_line(c, &in) && cells_next(c, &cell)) {
        margin_add(&side, cell);
        if (side.count > 1) continue;
        for (width = 1; cells_next(c, &cell);) width++;
    }
    place_labels(m, options, text_view(first), &top, &side, width);
    labels_free(top.integers);
    labels_free(side.integers);
    free(first);
    return true;
}

/* ---- Reading ---- */

static uint32_t add_vertex(const reading *r, graph_side side, bytes label) {
    return r->options->bipartite && label.size
               ? builder_prefixed_vertex(r->out, GRAPH_SIDE_PREFIX(side), label)
               : builder_vertex(r->out, label);
}

/* Each column has to be a new vertex. */
static bool add_column(const reading *r, matrix *m, size_t column, bytes label) {
    m->by_column[column] = add_vertex(r, SIDE_RIGHT, label);
    return reading_goes_on(r) &&
           (m->by_column[column] == column ||
            source_fail(r->in, "the matrix has the label %s twice", text_quote(label).text));
}

static bool read_header(const reading *r, matrix *m) {
    bytes label;
    size_t count = 0;
    cells_next_line(&m->cells, r->in);
    if (m->has_corner) cells_next(&m->cells, &label);
    for (; cells_next(&m->cells, &label); count++)
        if (count < m->columns && !add_column(r, m, count, label)) return false;
    return count == m->columns ||
           source_fail(r->in,
                       "the header has %zu labels for %zu columns: put a label that holds the "
                       "delimiter in quotes",
                       count, m->columns);
}

/* Without a header, the columns of a square matrix are called like its rows. */
static bool name_columns(const reading *r, matrix *m) {
    source in = *r->in;
    for (size_t column = 0; column < m->columns; column++) {
        quoted number = text_number(column);
        bytes label = text_view(number.text);
        if (m->has_row_labels && !r->options->bipartite && cells_next_line(&m->cells, &in))
            cells_next(&m->cells, &label);
        if (!add_column(r, m, column, label)) return false;
    }
    return true;
}

/* R calls the rows of a matrix without names 1, 2, ... and its columns V1, V2, ... */
static bool is_numbered_by_r(const reading *r, const matrix *m, size_t index, bytes label) {
    quoted number = text_number(index + 1);
    if (!m->has_header || !text_is(label, number.text)) return false;
    const char *column = labels_text(r->out->graph.labels, m->by_column[index]);
    return column[0] == 'V' && strcmp(column + 1, number.text) == 0;
}

static bool find_row_vertex(const reading *r, matrix *m, size_t index, bool *seen, uint32_t *u) {
    quoted number = text_number(index);
    bytes label = text_view(number.text);
    if (m->has_row_labels) cells_next(&m->cells, &label);
    bool named =
        r->options->bipartite || (m->has_row_labels && !is_numbered_by_r(r, m, index, label));
    *u = named ? add_vertex(r, SIDE_LEFT, label) : m->by_column[index];
    if (!reading_goes_on(r)) return false;
    if (*u >= m->columns && !r->options->bipartite)
        return source_fail(r->in,
                           "the row %s has no column. If rows and columns are different vertices, "
                           "pass --bipartite",
                           text_quote(label).text);
    if (seen[*u])
        return source_fail(r->in, "the matrix has the label %s twice", text_quote(label).text);
    return seen[*u] = true;
}

static bool read_entries(const reading *r, matrix *m, uint32_t u) {
    size_t count = 0;
    for (bytes entry; cells_next(&m->cells, &entry); count++) {
        if (!is_entry(entry))
            return source_fail(r->in, "the entry %s should be a number", text_quote(entry).text);
        if (count >= m->columns || is_zero(entry)) continue;
        builder_edge(r->out, u, m->by_column[count]);
        m->has_values |= !is_one(entry);
        if ((r->options->weights || m->has_values) && !weights_take_only(r, entry)) return false;
    }
    return count == m->columns ||
           source_fail(r->in, "this row has %zu entries, and the matrix has %zu columns", count,
                       m->columns);
}

static bool read_rows(const reading *r, matrix *m) {
    bool *seen = memory_zeroed(m->rows + m->columns, sizeof *seen), valid = true;
    uint32_t u = 0;
    for (size_t index = 0; valid && cells_next_line(&m->cells, r->in); index++)
        valid = find_row_vertex(r, m, index, seen, &u) && read_entries(r, m, u);
    free(seen);
    return valid;
}

static bool check_square(const reading *r, const matrix *m) {
    return m->rows == m->columns || r->options->bipartite ||
           source_fail(r->in,
                       "the matrix has %zu rows and %zu columns: it is cut short, or its rows and "
                       "columns are different vertices, which --bipartite says",
                       m->rows, m->columns);
}

static void note_layout(const reading *r, const matrix *m) {
    builder_note(r->out, "note      a matrix of %zu rows and %zu columns, with %s", m->rows,
                 m->columns,
                 m->has_header && m->has_row_labels ? "labels in the first row and column"
                 : m->has_header                    ? "labels in the first row"
                 : m->has_row_labels                ? "labels in the first column"
                                                    : "no labels: they are numbered from 0");
    if (r->options->keep_repeats && m->has_values && !r->options->weights)
        reading_warn(r, "each entry of the matrix is one edge, whatever its value");
}

static bool read_matrix(reading *r) {
    matrix m = {start_cells(r->in)};
    bool valid =
        (find_layout(&m, *r->in, r->options) || source_fail(r->in, "there is no matrix")) &&
        check_square(r, &m);
    m.by_column = memory_zeroed(m.columns, sizeof *m.by_column);
    valid = valid && (m.has_header ? read_header(r, &m) : name_columns(r, &m)) && read_rows(r, &m);
    if (valid) note_layout(r, &m);
    if (valid && !r->options->bipartite) {
        reading_join_mirrors(r);
        directions_check_matrix(r);
    }
    free(m.by_column);
    cells_free(&m.cells);
    return valid;
}

/* ---- Recognising ---- */

/* Whether the header's remaining labels are those of the rows below, in order, with entries beside
 * them. A small table of edges with pandas's numbers above and beside it can look like that too. */
static bool labels_match(cells *header, cells *line, source in) {
    size_t count = 0, words = 0, loops = 0;
    for (bytes label, cell; cells_next(header, &label); count++) {
        if (!cells_next_line(line, &in) || !cells_next(line, &cell) || !bytes_equal(cell, label))
            return false;
        words += !is_entry(label);
        for (size_t column = 0; cells_next(line, &cell); column++) {
            if (!is_entry(cell)) return false;
            loops += column == count && !is_zero(cell);
        }
    }
    return !cells_next_line(line, &in) && count >= (words ? 2 : loops ? 5 : 3);
}

/* Only a matrix with labels on both sides is told from a table of edges. */
static likeness sniff(source in) {
    cells header = start_cells(&in),
          line = {header.delimiter, header.skips_empty_rows, header.drops_last_byte};
    bool matches = false;
    for (int has_corner = 0; has_corner < 2 && !matches; has_corner++) {
        source body = in;
        bytes corner;
        if (!cells_next_line(&header, &body)) break;
        if (has_corner && cells_next(&header, &corner) && text_is_numeric(corner)) break;
        matches = labels_match(&header, &line, body);
    }
    cells_free(&header);
    cells_free(&line);
    return matches ? LOOKS_CERTAIN : LOOKS_UNLIKE;
}

const graph_format format_adjacency_matrix = {
    "matrix", "", sniff, read_matrix, .can_have_sides = true, .follows_header = true};
