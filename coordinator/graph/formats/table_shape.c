/* Guards against files that would pass for a list of edges and are something else. */
#include "graph/formats/table.h"
#include "graph/labels.h"

enum { ENOUGH_ROWS = 8 };

/* ---- A first row of counts, "n m" or "n n m" ---- */

/* The number of rows, or UINT64_MAX if one has an end that is no number up to `most`. */
static uint64_t count_rows_within(table *t, source in, uint64_t most, size_t *narrowest) {
    uint64_t rows = 0, u = 0, v = 0;
    for (*narrowest = SIZE_MAX; table_next_row(t, &in); rows++) {
        if (!text_to_number(table_end(t, 0), &u) || !text_to_number(table_end(t, 1), &v) ||
            u > most || v > most)
            return UINT64_MAX;
        if (t->row.count < *narrowest) *narrowest = t->row.count;
    }
    return rows;
}

static bool take_counts(table *t, const reading *r) {
    source in = *r->in;
    uint64_t n = 0, m = 0;
    size_t narrowest = 0;
    if (!table_next_row(t, &in)) return true;
    size_t width = t->row.count;
    bool square = width == 3 && text_equal(table_end(t, 0), table_end(t, 1));
    if ((width != 2 && !square) || !text_to_number(table_end(t, 0), &n) ||
        !text_to_number(t->row.fields[width - 1], &m))
        return true;
    uint64_t rows = count_rows_within(t, in, n, &narrowest);
    bool odd_one_out = square || m > n || narrowest > width;
    if (rows == UINT64_MAX || rows == 0 ||
        (rows != m && (!odd_one_out || square || rows < ENOUGH_ROWS)))
        return true;
    if (rows == m && odd_one_out) {
        builder_note(r->out, "note      the first row was taken for the counts of vertices and "
                             "edges; --header no keeps it");
        *r->in = in;
    } else if (rows < ENOUGH_ROWS) {
        builder_note(
            r->out,
            "warning   the first row was taken for an edge; if it holds counts, pass --header yes");
    } else {
        return source_fail(
            &in, "this row could be an edge or the counts of vertices and edges: pass --header "
                 "yes or no, or --format metis");
    }
    return true;
}

/* ---- Adjacency lists, matrices and triples ---- */

typedef struct {
    size_t rows, width;
    uint64_t widths; /* A bit for each that occurs. */
    bool integers, bits;
    size_t shared[2]; /* Rows whose second or third field is the first of an earlier row. */
} shape;

static shape measure(table *t, source in) {
    shape s = {.integers = true, .bits = true};
    labels *firsts = labels_create();
    for (; s.rows < SAMPLE_ROWS && table_next_row(t, &in); s.rows++) {
        s.width = t->row.count;
        s.widths |= UINT64_C(1) << (s.width < 63 ? s.width : 63);
        for (size_t i = 0; i < s.width && i < ROW_MAX_FIELDS; i++) {
            s.integers &= text_is_integer(t->row.fields[i]);
            s.bits &= text_is_zero(t->row.fields[i]) || text_is_among(t->row.fields[i], "1 1.0");
        }
        for (size_t i = 0; i < 2; i++) {
            bytes field = row_field(&t->row, i + 1);
            s.shared[i] += field.size && (i == 0 || !text_is_numeric(field)) &&
                           labels_find(firsts, field) != GRAPH_NONE;
        }
        labels_add(firsts, row_field(&t->row, 0));
    }
    labels_free(firsts);
    return s;
}

bool table_check_shape(table *t, const reading *r) {
    if (r->options->columns || t->columns[0] != 0 || t->columns[1] != 1) return true;
    shape s = measure(t, *r->in);
    const char *suspicion =
        s.bits && s.rows >= 3 && s.width >= s.rows          ? "an adjacency matrix"
        : s.integers && __builtin_popcountll(s.widths) >= 3 ? "adjacency lists (see --format metis)"
        : s.shared[1] && !s.shared[0] ? "edges from the first column to the third"
                                      : NULL;
    if (suspicion)
        return source_fail(r->in,
                           "this looks like %s. If the rows are edges, name their two columns, as "
                           "in --columns 1,2",
                           suspicion);
    return r->options->header != HEADER_AUTO || take_counts(t, r);
}
