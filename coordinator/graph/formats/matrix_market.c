/* Matrix Market. Each listed entry of a sparse matrix is an edge, and each entry of a dense one
 * that is not 0. Under --bipartite, or if the matrix is not square, its rows and its columns are
 * different vertices. */
#include <inttypes.h>

#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/numbering.h"
#include "graph/formats/weights.h"

#define WITHOUT_SIZES "If every row is an edge, pass --format edgelist"

typedef struct {
    bool dense, triangle, skew, pattern, is_complex;
    bool two_sided; /* Rows and columns are different vertices. */
    numbering rows, columns;
    uint64_t entries;
} matrix;

static bool find_banner(source *in, bytes *banner) {
    source copy = *in;
    for (int i = 0; i < 4 && source_next_content(&copy, "", banner); i++) {
        if (!text_starts(*banner, "%%MatrixMarket") && !text_starts(*banner, "%MatrixMarket"))
            continue;
        *in = copy;
        return true;
    }
    *banner = text_view("");
    return false;
}

/* The Network Repository has edge lists that carry the banner and no size line. */
static bool starts_with_pairs(source in) {
    for (int i = 0; i < 2; i++) {
        bytes line;
        if (!source_next_content(&in, "%", &line) || text_word_count(line) > 2) return false;
        text_next_word(&line);
        if (!text_is_integer(text_trim(line))) return false;
    }
    return true;
}

static likeness sniff(source in) {
    bytes line;
    if (find_banner(&in, &line))
        return !memmem(line.data, line.size, "array", strlen("array")) && starts_with_pairs(in)
                   ? LOOKS_LIKELY
                   : LOOKS_CERTAIN;
    if (!source_next_content(&in, "%", &line)) return LOOKS_UNLIKE;
    bytes rows = text_next_word(&line), columns = text_next_word(&line);
    return bytes_equal(rows, columns) && text_is_integer(text_trim(line)) ? LOOKS_POSSIBLE
                                                                          : LOOKS_UNLIKE;
}

static bool is_square(const matrix *m) { return m->rows.count == m->columns.count; }

static bool read_header(const reading *r, matrix *m) {
    bytes line;
    find_banner(r->in, &line);
    for (bytes word; (word = text_next_word(&line)).size;) {
        m->dense |= text_is(word, "array");
        m->pattern |= text_is(word, "pattern");
        m->is_complex |= text_is(word, "complex");
        m->skew |= text_is(word, "skew-symmetric");
        m->triangle |= text_is_among(word, "symmetric skew-symmetric hermitian");
    }
    if (r->options->weights && (m->skew || m->is_complex))
        return source_fail(r->in, "a complex or skew-symmetric matrix does not give an edge one "
                                  "real weight: leave out --weights");
    if (!source_next_content(r->in, "%", &line))
        return source_fail(r->in, "the file is cut short: it has no sizes");
    if (!m->dense && text_word_count(line) < 3)
        return source_fail(r->in, "the size line is missing or cut short: it has the numbers of "
                                  "rows, columns and entries, as in \"6 6 8\". " WITHOUT_SIZES);
    if (!numbering_declare(r, &m->rows, text_next_word(&line)) ||
        !numbering_declare(r, &m->columns, text_next_word(&line)))
        return false;
    uint64_t n = m->rows.count;
    if (m->triangle && !is_square(m))
        return source_fail(
            r->in, "a symmetric matrix has to be square: is the size line missing? " WITHOUT_SIZES);
    m->two_sided = r->options->bipartite || !is_square(m);
    m->entries = !m->triangle ? n * m->columns.count : m->skew ? n * (n - 1) / 2 : n * (n + 1) / 2;
    return m->dense || text_to_number(text_next_word(&line), &m->entries) ||
           source_fail(r->in, "the sizes should be followed by the number of entries");
}

static void join_sides(const reading *r, const matrix *m, uint64_t row, uint64_t column) {
    builder_edge(r->out, (uint32_t)(row - 1), (uint32_t)(m->rows.count + column - 1));
}

/* An entry of a symmetric matrix stands for its mirror image too. Between two sides, that is
 * another edge. */
static bool add_entry(const reading *r, const matrix *m, uint64_t row, uint64_t column) {
    if (!m->two_sided) {
        builder_edge(r->out, (uint32_t)row, (uint32_t)column);
        return reading_goes_on(r);
    }
    if (!row || !column) return source_fail(r->in, "rows and columns count from 1");
    join_sides(r, m, row, column);
    if (m->triangle && row != column) join_sides(r, m, column, row);
    return reading_goes_on(r);
}

static bool read_sparse(const reading *r, matrix *m, uint64_t *found) {
    for (bytes line; source_next_content(r->in, "%", &line); ++*found) {
        uint32_t row = 0, column = 0;
        if (!numbering_take(r, &m->rows, text_next_word(&line), &row) ||
            !numbering_take(r, m->two_sided ? &m->columns : &m->rows, text_next_word(&line),
                            &column) ||
            !add_entry(r, m, row, column) || !weights_take_only(r, text_next_word(&line)))
            return false;
    }
    return true;
}

/* A complex entry has two parts. */
static bool is_zero(bytes entry) {
    return text_is_zero(text_next_word(&entry)) && (!entry.size || text_is_zero(text_trim(entry)));
}

/* Column by column, and of a symmetric matrix only the lower triangle. */
static bool read_dense(const reading *r, const matrix *m, uint64_t *found) {
    uint64_t row = 1 + (uint64_t)m->skew, column = 1;
    for (bytes line; source_next_content(r->in, "%", &line); ++*found) {
        if (*found == m->entries)
            return source_fail(r->in, "the matrix has only %" PRIu64 " entries", m->entries);
        if (!is_zero(line) && !(add_entry(r, m, row, column) && weights_take_only(r, line)))
            return false;
        if (++row <= m->rows.count) continue;
        column++;
        row = m->triangle ? column + m->skew : 1;
    }
    return true;
}

static void add_side(const reading *r, const char *prefix, uint64_t count) {
    for (uint64_t v = 1; v <= count; v++)
        builder_prefixed_vertex(r->out, prefix, text_view(text_number(v).text));
}

static void add_sides(const reading *r, const matrix *m) {
    bool asked = r->options->bipartite;
    if (!asked)
        reading_warn(r, "the matrix is not square, so rows r1, r2, ... and columns c1, c2, ... are "
                        "the vertices");
    add_side(r, asked ? GRAPH_SIDE_PREFIX(SIDE_LEFT) : "r", m->rows.count);
    add_side(r, asked ? GRAPH_SIDE_PREFIX(SIDE_RIGHT) : "c", m->columns.count);
}

static bool read_matrix(reading *r) {
    matrix m = {0};
    uint64_t found = 0;
    if (!read_header(r, &m) ||
        !(m.dense ? read_dense(r, &m, &found) : read_sparse(r, &m, &found)) ||
        !reading_check_count(r, "entries", m.entries, found, true))
        return false;
    if (r->options->keep_repeats && !m.pattern && !r->options->weights)
        reading_warn(r, "each entry of the matrix is one edge, whatever its value");
    r->out->is_matrix = !m.two_sided;
    if (!m.two_sided && !m.triangle) directions_check_matrix(r);
    if (m.two_sided)
        add_sides(r, &m);
    else
        numbering_finish(r, &m.rows);
    return true;
}

const graph_format format_matrix_market = {
    "matrixmarket mtx", "mtx mm", sniff, read_matrix, .can_have_sides = true, .may_be_table = true};
