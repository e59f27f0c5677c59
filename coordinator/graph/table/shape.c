#include "graph/table/shape.h"

#include "graph/table/names.h"
#include "support/memory.h"

/* How well the rows fit a shape. */
typedef struct {
    bool possible, certain;
} fit;

static fit surely(bool certain) { return (fit){.certain = certain}; }
static fit maybe(bool possible) { return (fit){.possible = possible}; }

/* ---- Matrices: a grid of numbers, perhaps with labels above or beside it ---- */

static bool is_grid(const table_profile *p) {
    column_set numbers = p->holding[KIND_NUMBERS] | p->holding[KIND_FRACTIONS];
    column_set others = p->holding[KIND_WORDS] | p->holding[KIND_TIMES];
    return p->rows >= 3 && p->widths == 1 && (numbers & LATER) && !(others & ~FIRST);
}

static bool is_grid_of_bits(const table_profile *p) {
    return is_grid(p) && p->width > 3 && profile_count(p, SECOND | LATER) == 2 &&
           profile_has(p, text_view("0"), LATER) && profile_has(p, text_view("1"), LATER);
}

static fit like_matrix(const table_profile *p) {
    size_t start = p->widest + 1 - p->rows;
    bool square = p->widest == p->rows || p->widest == p->rows + 1;
    bool zeros = start < COUNT_OF(p->zero_diagonal) && p->zero_diagonal[start] == p->rows;
    return (fit){is_grid(p) && square && p->width > 4,
                 (is_grid(p) && zeros) || (is_grid_of_bits(p) && square)};
}

/* ---- Triples: the second column has words of its own, such as "likes" ---- */

/* Columns 1 and 3 are of one kind, and are linked or have far more values than column 2. */
static bool has_triples(const table_profile *p) {
    const column_profile *c = p->columns;
    bool few = c[1].distinct < c[2].distinct && 2 * c[1].distinct <= p->rows;
    return c[1].kind == KIND_WORDS && !profile_shared(p, SECOND, FIRST | LATER) &&
           c[2].filled == p->rows && column_is_whole(&c[0]) == column_is_whole(&c[2]) &&
           column_has_labels(&c[2]) && (few || profile_links(p, 0, 2));
}

/* ---- Rows that hold more than two vertices ---- */

/* The later fields are whole numbers as the first two are, or labels that stand there too. */
static bool goes_on_with_vertices(const table_profile *p) {
    if (p->kind == KIND_NUMBERS) return p->widest > 2 && !p->columns[2].point_zeros;
    return !p->holding[KIND_NUMBERS] && profile_shared(p, FIRST | SECOND | LONE_ROWS, LATER);
}

/* A transposed table has two long rows, or three with weights. Its vertices recur to the right. */
static fit like_transposed(const table_profile *p) {
    if (p->widths != 1 || p->rows < 2 || p->rows > 3) return (fit){0};
    bool recur = p->width > 5 && profile_shared(p, FIRST | SECOND, LATER);
    if (p->rows == 3) return (fit){recur, false};
    return goes_on_with_vertices(p) ? (fit){p->width > 3, recur} : (fit){p->width > 5, false};
}

/* No vertex starts two rows, and the rows differ in length, or are long, or are closed: each value
 * starts a row of its own, and column 3 has too many different values to be weights. It takes three
 * lengths, or four columns, to rule out edges that have weights. A spreadsheet pads short rows. */
static fit like_lists(const table_profile *p) {
    if (p->colon_rows == p->rows || (p->kind == KIND_NUMBERS && p->widths >= 3))
        return surely(true);
    if (!goes_on_with_vertices(p) || p->columns[0].distinct != p->rows) return (fit){0};
    bool closed = profile_count(p, ALL_COLUMNS) == p->rows && !p->loop_rows &&
                  2 * p->columns[2].distinct >= p->rows;
    bool padded =
        p->widths == 1 && p->width > 3 && profile_column(p, p->width - 1)->filled < p->rows;
    size_t lengths = p->widths + (p->lone_rows > 0) + padded;
    return (fit){lengths > 1 || p->width > 5 || closed, lengths >= 3 || (p->width > 3 && closed)};
}

/* The first two columns share no label, but the first two pieces of the rows do. That is so in
 * ann;bo,4 and in lists such as ann,"bo,cy" and 1,"[2, 3]". */
static bool has_ends_in_pieces(const table_profile *p) {
    size_t shared = profile_shared(p, PIECE(0), PIECE(1));
    return !profile_shared(p, FIRST, SECOND) && !profile_links(p, 1, 2) && shared > 1 &&
           10 * shared > 3 * profile_count(p, PIECE(0) | PIECE(1));
}

/* ---- Labels that hold the delimiter ---- */

/* Whether two columns side by side are linked, and share no label with any other. */
static bool stand_apart(const table_profile *p, size_t left) {
    column_set both = column_bit(left) | column_bit(left + 1);
    return profile_links(p, left, left + 1) && !profile_shared(p, both, ALL_COLUMNS & ~both);
}

/* Words go on past the second column, and nothing shows which two are the ends. Or the second is
 * always the same word, and a number follows, as in "ann Room 12". networkx writes attributes in
 * column 3, so attributes further right are proof. */
static fit like_torn(const table_profile *p) {
    const column_profile *c = p->columns;
    column_set wordy = p->holding[KIND_WORDS];
    if (p->delimiter != ' ' && (p->delimiter != ',' || p->widths == 1)) return (fit){0};
    bool has_ends =
        p->widths == 1 && (c[0].kind == KIND_INDEX || stand_apart(p, 0) || stand_apart(p, 1));
    bool torn = wordy & LATER
                    ? (wordy & (FIRST | SECOND)) && !has_ends
                    : (wordy & SECOND) && column_is_constant(&c[1]) && column_is_whole(&c[2]);
    return (fit){torn, torn && p->holding[KIND_ATTRIBUTES] > column_bit(2)};
}

/* ---- Deciding ---- */

typedef struct {
    fit fit;
    const char *what, *remedy;
    bool may_have_names; /* The shape counts even below a header of names. */
} shape;

/* Gives the first shape that is certain, or else the first that is possible, or else none. */
static shape find_shape(const table_profile *p, bool has_names) {
    static const char convert[] = "convert it to GraphML, or to rows of two labels each";
    const column_profile *c = p->columns;
    bool triples = has_triples(p), linked_triples = triples && profile_links(p, 0, 2);
    bool ends_in_words = (p->holding[KIND_WORDS] & LATER) == column_bit(2);
    bool sure_triples = ends_in_words && (linked_triples || (triples && column_is_constant(&c[1])));
    bool dimacs =
        column_is_constant(c) && profile_has(p, text_view("e"), FIRST) && column_is_whole(&c[2]);
    bool code = 2 * p->code_rows > p->rows + p->lone_rows && profile_overlap(p, 0, 1) < 0.3 &&
                (p->widths > 1 || p->lone_rows > p->rows);
    const shape shapes[] = {
        {surely(p->misfit_rows > 1 || p->has_inner_header || code),
         "no table, since its rows differ in width and kind", convert, true},
        {like_matrix(p), "an adjacency matrix", "pass --format matrix", true},
        {surely(is_grid_of_bits(p)), "a matrix whose rows and columns are different vertices",
         "pass --format matrix --bipartite", true},
        {surely(dimacs), "DIMACS without its line \"p edge N M\"", "pass --columns 2,3"},
        {surely(linked_triples && strchr(" \t", p->delimiter) && p->widths > 1),
         "SIF, with the kind of edge after its source",
         "pass --format sif (or, if labels hold spaces, put them in quotes)"},
        {like_transposed(p), "a row of sources above a row of targets",
         "transpose it, so that each edge has a row"},
        {like_lists(p), "adjacency lists", "pass --format adjlist"},
        {surely(has_ends_in_pieces(p) && !p->has_packed_field),
         "a table with two different delimiters in each row", "replace one of them by the other",
         true},
        {maybe(c[0].kind == KIND_TUPLES && !(p->holding[KIND_TUPLES] & SECOND)),
         "edges that are each a pair in brackets", "leave out the brackets"},
        {maybe(has_ends_in_pieces(p)), "all neighbours of a vertex in one field",
         "give each edge a row, as pandas's explode does", true},
        {like_torn(p), "labels that were torn apart at a space or a comma",
         "put them in double quotes, or separate the columns by tabs"},
        {(fit){triples, sure_triples}, "edges with their kind between their ends",
         "pass --columns 1,3 (or, if labels hold spaces, put them in quotes)"},
        {surely(2 * p->sign_rows > p->rows && !profile_links(p, 0, 1)),
         "no table, since its rows hold signs such as ( or = in place of two ends", convert},
    };
    shape found = {0};
    for (const shape *s = shapes; s < shapes + COUNT_OF(shapes) && !found.fit.certain; s++) {
        bool better = s->fit.certain || (s->fit.possible && !found.what);
        if (better && (s->may_have_names || !has_names)) found = *s;
    }
    return found;
}

/* Arrows, or a last column with a name such as "weight", show that the rows are edges. */
bool table_check_shape(table *t, const reading *r, const table_profile *p) {
    if (t->ends_are_known || !p->rows || p->columns[1].kind == KIND_ARROWS ||
        table_names_a_measure(table_name(t, p->width - 1)))
        return true;
    shape s = find_shape(p, table_has_names(t));
    if (!s.what) return true;
    const char *or_else = "If each row is one edge after all, name its ends with --columns";
    if (s.fit.certain)
        return source_fail(r->in, "this looks like %s: %s. %s", s.what, s.remedy, or_else);
    reading_warn(r, "each row was read as one edge; if the file holds %s instead, %s", s.what,
                 s.remedy);
    /* A guess at other ends, or at a header, would blur the warning. */
    if (!t->header.count) t->ends_are_known = true, t->top_doubt = NULL;
    return true;
}
