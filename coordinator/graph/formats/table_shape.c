/* Guards against files that would pass for a list of edges and are something else. */
#include "graph/formats/table.h"
#include "graph/labels.h"

enum { ENOUGH_ROWS = 8 };

/* ---- A first row of counts, "n m" or "n n m" ---- */

/* The number of rows, or 0 if their ends are not numbers from 0 to n - 1 or from 1 to n. */
static uint64_t count_rows_within(table *t, source in, uint64_t n, size_t *narrowest) {
    uint64_t rows = 0, u = 0, v = 0;
    bool has_zero = false, has_n = false;
    for (*narrowest = SIZE_MAX; table_next_row(t, &in); rows++) {
        if (!text_to_number(table_end(t, 0), &u) || !text_to_number(table_end(t, 1), &v)) return 0;
        has_zero |= !u || !v;
        has_n |= u == n || v == n;
        if (u > n || v > n || (has_zero && has_n)) return 0;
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
    bool stands_out = square || narrowest > width, matches = rows > 0 && rows == m;
    if (matches && (stands_out || (m > n && rows >= ENOUGH_ROWS))) {
        builder_note(r->out, "warning   the first row was taken for the counts of vertices and "
                             "edges; --header no keeps it");
        *r->in = in;
    } else if (rows >= ENOUGH_ROWS && (matches || narrowest > width)) {
        return source_fail(
            &in, "this row could be an edge or the counts of vertices and edges: pass --header "
                 "yes or no, or --format metis");
    } else if (matches || (rows >= ENOUGH_ROWS && m > n + 1 && !square)) {
        builder_note(
            r->out,
            "warning   the first row was taken for an edge; if it holds counts, pass --header yes");
    }
    return true;
}

/* ---- Adjacency lists, matrices, triples and torn labels ---- */

/* Each count is of rows. */
typedef struct {
    size_t rows, width;
    uint64_t widths; /* A bit for each that occurs. */
    size_t integers, zero_diagonals, colons, torn, arrows, dimacs;
    size_t linking[2];   /* Whose second or third field is the first of some row. */
    size_t text_thirds;  /* Whose third field is no number. */
    size_t second_kinds; /* Not of rows, but of different second fields. */
} shape;

static bool is_unbalanced(bytes label) {
    int depth = 0;
    for (size_t i = 0; i < label.size; i++)
        depth += (strchr("([{", label.data[i]) != NULL) - (strchr(")]}", label.data[i]) != NULL);
    return depth != 0;
}

/* networkx writes an edge's attributes in braces, right after its two labels. */
static bool is_torn(const row *fields) {
    for (size_t i = 2; i < row_kept(fields); i++)
        if (text_starts(fields->fields[i], "{"))
            return i > 2 && !text_is_numeric(fields->fields[2]);
    return is_unbalanced(row_field(fields, 0)) && is_unbalanced(row_field(fields, 1));
}

static void measure_row(shape *s, const row *fields, const labels *firsts) {
    bytes first = row_field(fields, 0), second = row_field(fields, 1), third = row_field(fields, 2);
    bool integers = true, wordy = third.size && !text_is_numeric(third);
    for (size_t i = 0; i < row_kept(fields); i++) integers &= text_is_integer(fields->fields[i]);
    s->width = fields->count;
    s->widths |= UINT64_C(1) << (s->width < 63 ? s->width : 63);
    s->integers += integers;
    s->zero_diagonals += s->rows >= ROW_MAX_FIELDS || text_is_zero(row_field(fields, s->rows));
    s->colons += first.size > 1 && first.data[first.size - 1] == ':';
    s->torn += is_torn(fields) || (is_unbalanced(first) && text_starts(first, "("));
    s->arrows += third.size && text_is_among(second, "- -- -> --> <-> =>");
    s->dimacs += text_is(first, "e") && text_is_integer(second) && text_is_integer(third);
    s->linking[0] += labels_find(firsts, second) != GRAPH_NONE;
    s->linking[1] += wordy && labels_find(firsts, third) != GRAPH_NONE;
    s->text_thirds += wordy && !text_starts(third, "{");
    s->rows++;
}

static shape measure(table *t, source in) {
    shape s = {0};
    labels *firsts = labels_create(), *seconds = labels_create();
    source again = in;
    for (size_t i = 0; i < SAMPLE_ROWS && table_next_row(t, &in); i++) {
        labels_add(firsts, row_field(&t->row, 0));
        labels_add(seconds, row_field(&t->row, 1));
    }
    while (s.rows < SAMPLE_ROWS && table_next_row(t, &again)) measure_row(&s, &t->row, firsts);
    s.second_kinds = labels_count(seconds);
    labels_free(firsts);
    labels_free(seconds);
    return s;
}

static const char *suspect(const shape *s, bool has_header) {
    int widths = __builtin_popcountll(s->widths);
    if (s->rows == 0) return NULL;
    if (s->torn && 2 * s->torn >= s->rows)
        return "labels that were torn apart: put them in quotes, or pass --format edgelist";
    if (s->rows >= 3 && widths == 1 && s->width >= s->rows && s->zero_diagonals == s->rows)
        return "an adjacency matrix, which cleave reads only as Matrix Market or Pajek";
    if (s->colons == s->rows || (widths >= 3 && (s->integers == s->rows || s->linking[1])))
        return "adjacency lists, which cleave reads only with --format metis and its header";
    if (s->dimacs == s->rows && s->rows > 1) return "DIMACS without its line \"p edge N M\"";
    bool typed = s->rows > 1 && s->second_kinds == 1 && s->text_thirds == s->rows && !has_header;
    return typed || (s->linking[1] && !s->linking[0]) ? "edges from the first column to the third"
                                                      : NULL;
}

bool table_check_shape(table *t, const reading *r) {
    if (r->options->columns || t->columns[0] != 0 || t->columns[1] != 1) return true;
    shape s = measure(t, *r->in);
    const char *suspicion =
        t->has_header && t->delimiter != ' ' ? NULL : suspect(&s, t->has_header);
    if (s.rows && s.arrows == s.rows)
        t->columns[1] = 2;
    else if (suspicion)
        return source_fail(r->in,
                           "this looks like %s. If the rows are edges, name their two columns, as "
                           "in --columns 1,2",
                           suspicion);
    return r->options->header != HEADER_AUTO || r->options->format || t->has_header ||
           take_counts(t, r);
}
