/* Tells from the profile whether a table is something other than a list of edges. A clear case is
 * refused. One that could still be a list of edges is read as that, with a warning. */
#include "graph/formats/table.h"
#include "support/memory.h"

typedef enum { NO, MAYBE, YES } match;

static const uint64_t FIRST = 1, SECOND = 2, FIRST_TWO = 3;

static bool is_numeric_from(const table_profile *p, size_t first) {
    for (size_t i = first; i < p->width; i++)
        if (p->columns[i].filled && !column_is_numeric(&p->columns[i])) return false;
    return true;
}

/* The fields after the second that are words. */
static size_t count_later_words(const table_profile *p) {
    size_t words = 0;
    for (const column_profile *c = p->columns + 2; c < p->columns + ROW_MAX_FIELDS; c++)
        words += c->filled - c->numbers - c->times - c->attributes;
    return words;
}

/* Whether three columns or more follow the first, and hold only 0 and 1. */
static bool holds_bits(const table_profile *p) {
    for (size_t i = 1; i < p->width; i++)
        if (p->columns[i].bits < p->rows) return false;
    return p->width >= 4 && p->rows >= 3 && p->widths == 1;
}

static bool is_square(const table_profile *p) {
    return p->widest == p->rows || p->widest == p->rows + 1;
}

/* Its rows may start with their labels. */
static match match_matrix(const table *t, const table_profile *p) {
    const size_t *zeros = p->zero_diagonal;
    size_t fewest_rows = table_names_ends(&t->header, (size_t[2]){0}) == NAMES_NONE ? 3 : 4;
    if (p->rows < fewest_rows || p->width < 3 || p->widths > 1 || !is_numeric_from(p, 1)) return NO;
    if (zeros[0] == p->rows && p->widest + 1 == p->rows) return YES;
    if ((zeros[1] == p->rows || zeros[2] == p->rows) && p->widest >= p->rows) return YES;
    return !is_square(p) ? NO : holds_bits(p) ? YES : p->width > 4 ? MAYBE : NO;
}

static match match_two_sided_matrix(const table *t, const table_profile *p) {
    return !holds_bits(p) || is_square(p) ? NO : t->header.count ? YES : MAYBE;
}

static match match_transposed(const table *t, const table_profile *p) {
    bool alike = p->rows == 2 && p->widths == 1 && p->width >= 4;
    for (size_t i = 0; alike && i < p->width; i++)
        alike = p->columns[i].wholes == p->columns[0].wholes &&
                p->columns[i].numbers == p->columns[i].wholes;
    bool has_names = t->header.count && !table_is_data(table_name(t, 1));
    return !alike || has_names || !table_profile_shared(p, FIRST_TWO, ~FIRST_TWO) ? NO
           : p->width > 5                                                         ? YES
                                                                                  : MAYBE;
}

static match match_multiline_lists(const table *t, const table_profile *p) {
    const column_profile *second = &p->columns[1];
    return (void)t,
           second->attributes && second->attributes + second->wholes == second->filled ? YES : NO;
}

/* Whether no vertex starts two rows, and every later field is a vertex that starts another row. */
static bool is_closed(const table_profile *p) {
    return p->columns[0].distinct == p->rows + p->lone_rows && !p->loops &&
           table_profile_shared(p, FIRST, ~FIRST) == table_profile_shared(p, ~FIRST, ~FIRST);
}

static bool holds_integers(const table_profile *p) {
    for (const column_profile *c = p->columns; c < p->columns + ROW_MAX_FIELDS; c++)
        if (c->wholes < c->filled || c->point_zeros) return false;
    return true;
}

/* Of a regular graph. Three columns could also be edges with weights. */
static match match_even_lists(const table_profile *p) {
    if (p->rows == SAMPLE_ROWS && p->width > 5 && holds_integers(p)) return MAYBE;
    if (!is_closed(p) || 4 * table_profile_shared(p, FIRST, ~FIRST) < 3 * p->rows) return NO;
    return p->width > 3 ? YES : 2 * p->columns[2].distinct >= p->rows ? MAYBE : NO;
}

/* No vertex starts two rows, and the later columns hold vertices too. */
static match match_lists(const table *t, const table_profile *p) {
    const column_profile *c = p->columns;
    if (c[0].colons == p->rows) return YES;
    if (t->header.count || p->widest < 3 || c[2].attributes || c[1].kind == COLUMN_ARROWS)
        return NO;
    size_t widths = p->widths + (p->lone_rows > 0);
    bool integers = holds_integers(p), linked = table_profile_shared(p, FIRST, SECOND);
    if (integers && widths >= 3) return YES;
    if (c[0].distinct < p->rows + p->lone_rows) return NO;
    if (!integers && (c[2].numbers || !table_profile_shared(p, FIRST_TWO, ~FIRST_TWO))) return NO;
    if (widths == 1) return match_even_lists(p);
    return is_closed(p) || (widths >= 3 && linked) ? YES : integers || linked ? MAYBE : NO;
}

static match match_dimacs(const table *t, const table_profile *p) {
    const column_profile *c = p->columns;
    return !t->header.count && c[0].kind == COLUMN_CONSTANT &&
                   table_profile_has(p, text_view("e")) && c[1].wholes == p->rows &&
                   c[2].wholes == p->rows
               ? YES
               : NO;
}

/* The second column has words that stand nowhere else, between columns that belong together. */
static match match_triples(const table *t, const table_profile *p) {
    const column_profile *c = p->columns;
    if (t->header.count || c[2].filled < p->rows || c[1].numbers || c[1].times || c[1].arrows ||
        c[2].attributes || column_is_numeric(&c[0]) != column_is_numeric(&c[2]) ||
        table_profile_shared(p, SECOND, ~SECOND) ||
        (p->widths == 1 && p->width > 3 && column_has_words(&c[3])))
        return NO;
    bool linked = table_profile_overlap(p, 0, 2) > (column_is_numeric(&c[0]) ? 0.25 : 0);
    if (column_is_numeric(&c[0]))
        return linked && 2 * c[1].distinct <= p->rows && c[0].kind != COLUMN_INDEX ? MAYBE : NO;
    return linked || c[1].kind == COLUMN_CONSTANT ? YES : NO;
}

static match match_sif(const table *t, const table_profile *p) {
    return t->delimiter == ' ' || t->delimiter == '\t' ? match_triples(t, p) : NO;
}

/* Words follow the second column, and are not just a kind of edge after two linked columns. */
static match match_torn_labels(const table *t, const table_profile *p) {
    const column_profile *c = p->columns;
    bool splits_names = t->delimiter == ' ' || (t->delimiter == ',' && p->widths > 1);
    bool even = p->widths == 1;
    if (t->header.count || !splits_names || c[1].kind == COLUMN_ARROWS) return NO;
    if (!count_later_words(p)) /* As in "ann Room 12". */
        return c[1].kind == COLUMN_CONSTANT && column_has_words(&c[1]) && c[2].wholes && p->rows > 2
                   ? MAYBE
                   : NO;
    if (!column_has_words(&c[0]) && !column_has_words(&c[1])) return NO;
    if (even && (c[0].kind == COLUMN_INDEX ||
                 (table_profile_overlap(p, 1, 2) > 0 && !table_profile_shared(p, FIRST, ~FIRST))))
        return NO; /* The ends seem to be in columns 2 and 3. */
    for (size_t i = 3; i < ROW_MAX_FIELDS; i++)
        if (c[i].attributes && column_has_words(&c[2])) return YES;
    bool typed = even && table_profile_overlap(p, 0, 1) > 0.2 &&
                 !table_profile_shared(p, FIRST_TWO, ~FIRST_TWO);
    return typed ? NO : MAYBE;
}

static const struct {
    match (*matches)(const table *t, const table_profile *p);
    const char *what;
} shapes[] = {
    {match_matrix, "an adjacency matrix: pass --format matrix"},
    {match_two_sided_matrix,
     "a matrix whose rows and columns are different vertices: pass --format matrix --bipartite"},
    {match_multiline_lists,
     "adjacency lists with a line for each neighbour: pass --format adjlist"},
    {match_dimacs, "DIMACS without its line \"p edge N M\": pass --columns 2,3"},
    {match_sif, "SIF, with the kind of edge between its ends: pass --format sif (or, if labels "
                "hold spaces, put them in quotes)"},
    {match_triples, "edges with their kind between their ends: pass --columns 1,3"},
    {match_transposed,
     "a row of sources above a row of targets: transpose it, so that each edge has a row"},
    {match_lists, "adjacency lists: pass --format adjlist"},
    {match_torn_labels, "labels that were torn apart at a space or a comma: put them in double "
                        "quotes, or separate the columns by tabs"},
};

bool table_check_shape(table *t, const reading *r, const table_profile *p) {
    for (size_t i = 0; i < COUNT_OF(shapes) && p->rows && !t->ends_are_known; i++) {
        match found = shapes[i].matches(t, p);
        if (found == YES)
            return source_fail(r->in,
                               "this looks like %s. If each row is one edge after all, name the "
                               "columns of its ends with --columns",
                               shapes[i].what);
        if (found == NO) continue;
        builder_note(r->out, "warning   each row was read as one edge, but this may be %s",
                     shapes[i].what);
        t->ends_are_known = !t->header.count && p->columns[0].kind != COLUMN_INDEX;
        break;
    }
    return true;
}
