#include "graph/table/counts.h"

/* The number of rows, or 0 if their ends are not numbers from 0 to n - 1 or from 1 to n. */
static uint64_t count_rows_within(table *t, source in, uint64_t n, size_t *narrowest) {
    uint64_t rows = 0, first_number = 1, largest = 0;
    for (*narrowest = SIZE_MAX; table_next_row(t, &in); rows++) {
        for (uint64_t end = 0, v = 0; end < 2; end++) {
            if (!text_to_number(table_end(t, end), &v)) return 0;
            if (v == 0) first_number = 0;
            if (v > largest) largest = v;
        }
        if (largest >= first_number + n) return 0;
        if (t->row.count < *narrowest) *narrowest = t->row.count;
    }
    return rows;
}

/* The row is skipped if the rows below agree with it and it could hardly be one of them. If it
 * could be either, a long table is refused and a short one gets a warning. */
bool table_skip_counts(table *t, const reading *r) {
    source in = *r->in;
    uint64_t n = 0, m = 0;
    size_t narrowest = 0;
    if (r->options->header != HEADER_AUTO || r->options->format || r->options->columns ||
        t->has_header_row || !table_next_row(t, &in))
        return true;
    size_t width = t->row.count;
    bool square = width == 3 && bytes_equal(table_end(t, 0), table_end(t, 1));
    if ((width != 2 && !square) || !text_to_number(table_end(t, 0), &n) ||
        !text_to_number(t->row.fields[width - 1], &m))
        return true;
    uint64_t rows = count_rows_within(t, in, n, &narrowest);
    bool stands_out = square || narrowest > width, matches = rows > 0 && rows == m;
    if (matches && (stands_out || (m > n && rows >= ENOUGH_ROWS))) {
        reading_warn(r, "the first row was taken for counts, and no edge; --header no keeps it");
        *r->in = in;
    } else if (rows >= ENOUGH_ROWS && (matches || narrowest > width)) {
        return source_fail(&in, "this row could be an edge or the counts of vertices and edges: "
                                "pass --header yes or no, or --format metis");
    } else if (matches || (rows >= ENOUGH_ROWS && m > n + 1)) {
        reading_warn(r, "the first row was read as an edge; if it has counts, pass --header yes");
    }
    return true;
}
