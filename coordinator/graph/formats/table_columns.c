/* Chooses the two columns that hold the ends of an edge, where nothing names them. They are the
 * first two that could, unless the profile shows a better pair. */
#include "graph/formats/table.h"

enum { COMPARED_COLUMNS = 16 };

typedef struct {
    size_t columns[2];
    bool of_labels; /* Neither column holds an index, times, fractions or attributes. */
    bool alike;     /* Both hold numbers, or both words. */
    bool linked;    /* They share more labels than chance would give. */
    double overlap;
} pair;

static bool holds_labels(const column_profile *c) { return c->kind >= COLUMN_CONSTANT; }

static bool is_candidate(const table *t, const table_profile *p, size_t column) {
    bytes name = table_name(t, column);
    column_kind kind = p->columns[column].kind;
    if (kind == COLUMN_EMPTY || kind == COLUMN_ARROWS) return false;
    return !t->header.count || !(table_names_an_index(name) || table_names_a_measure(name));
}

/* Columns of small numbers share some by chance, and columns of words do not. */
static pair pair_of(const table_profile *p, size_t first, size_t second) {
    const column_profile *a = &p->columns[first], *b = &p->columns[second];
    double overlap = table_profile_overlap(p, first, second);
    return (pair){{first, second},
                  holds_labels(a) && holds_labels(b),
                  column_is_numeric(a) == column_is_numeric(b),
                  overlap > (column_is_numeric(a) || column_is_numeric(b) ? 0.4 : 0),
                  overlap};
}

/* Whether the evidence for the later pair is clearly stronger. */
static bool beats(pair later, pair earlier) {
    if (!later.of_labels) return false;
    if (!earlier.of_labels) return later.alike;
    return later.linked && later.overlap > 2 * earlier.overlap;
}

/* Whether a later pair would do about as well. */
static bool rivals(pair later, pair earlier) {
    return later.of_labels && later.alike >= earlier.alike && (later.linked || !earlier.linked) &&
           later.overlap >= earlier.overlap;
}

static size_t list_pairs(const table *t, const table_profile *p, pair *pairs) {
    size_t count = 0;
    for (size_t a = 0; a < COMPARED_COLUMNS; a++)
        for (size_t b = a + 1; b < COMPARED_COLUMNS; b++)
            if (is_candidate(t, p, a) && is_candidate(t, p, b)) pairs[count++] = pair_of(p, a, b);
    return count;
}

static bool refuse_as_unclear(const table *t, const reading *r, const table_profile *p) {
    source_fail(r->in, "it is unclear which columns hold the ends of an edge: choose two with "
                       "--columns, by name or number, from");
    for (size_t i = 0; i < p->widest && i < COMPARED_COLUMNS; i++)
        error_append(r->in->err, "%s %zu %s (%s)", i ? "," : "", i + 1,
                     text_quote(table_name(t, i)).text, table_kind_name(p->columns[i].kind));
    return false;
}

/* The header 0,1,2 of pandas says nothing about its columns. */
static bool has_names(const table *t) {
    return t->header.count && !text_is_integer(row_field(&t->header, 1));
}

static error reason_against(const table_profile *p, pair first) {
    size_t odd = first.columns[holds_labels(&p->columns[first.columns[0]])];
    error reason;
    if (first.of_labels)
        error_set(&reason, "columns %zu and %zu share %s labels", first.columns[0] + 1,
                  first.columns[1] + 1, first.overlap > 0 ? "few" : "no");
    else
        error_set(&reason, "column %zu seems to hold %s", odd + 1,
                  table_kind_name(p->columns[odd].kind));
    return reason;
}

/* The first pair has lost to `best`. That is taken where the first cannot be meant, or where a
 * header of names leaves the order of the columns free. Otherwise the user decides. */
static bool settle(table *t, const reading *r, const table_profile *p, pair first, pair best) {
    size_t a = best.columns[0] + 1, b = best.columns[1] + 1;
    bool of_words = !column_is_numeric(&p->columns[best.columns[0]]);
    int signs = best.linked + !first.of_labels + (has_names(t) && of_words);
    if (signs >= 2 && (has_names(t) || first.overlap == 0)) {
        memcpy(t->columns, best.columns, sizeof t->columns);
        builder_note(r->out,
                     "warning   %s, so the ends were taken from columns %zu and %zu; --columns "
                     "overrides that",
                     reason_against(p, first).text, a, b);
        return true;
    }
    if (has_names(t)) return refuse_as_unclear(t, r, p);
    builder_note(r->out,
                 "warning   %s; if the ends are in columns %zu and %zu, pass --columns %zu,%zu",
                 reason_against(p, first).text, a, b, a, b);
    return true;
}

/* Names such as "start" and "end", or "gene1" and "gene2", count unless the profile is against
 * them. */
static bool take_named_pair(table *t, const table_profile *p, pair first) {
    size_t ends[2];
    column_names names = table_names_ends(&t->header, ends);
    if (names == NAMES_NONE) return false;
    size_t a = ends[0] + t->shift, b = ends[1] + t->shift;
    if (a >= ROW_MAX_FIELDS || b >= ROW_MAX_FIELDS) return false;
    pair named = pair_of(p, a, b);
    bool leads = a + b == first.columns[0] + first.columns[1];
    if (!leads &&
        (!named.of_labels || beats(first, named) || (names == NAMES_TWINS && !named.linked)))
        return false;
    memcpy(t->columns, named.columns, sizeof t->columns);
    return true;
}

/* For the first two columns, where no pair is better. */
static void warn_of_odd_sources(const reading *r, const table_profile *p) {
    const column_profile *c = p->columns;
    if (c[0].kind == COLUMN_INDEX && holds_labels(&c[1]) && holds_labels(&c[2]))
        builder_note(r->out, "warning   column 1 seems to hold a row index; if the ends are in "
                             "columns 2 and 3, pass --columns 2,3");
    else if (c[0].tuples == p->rows && !c[1].tuples)
        builder_note(r->out, "warning   each pair in brackets was taken for one label; if it is an "
                             "edge, leave out the brackets");
}

static bool choose(table *t, const reading *r, const table_profile *p) {
    pair pairs[COMPARED_COLUMNS * COMPARED_COLUMNS / 2];
    size_t count = list_pairs(t, p, pairs), best = 0;
    bool rivalled = false;
    if (count == 0) return !t->header.count || refuse_as_unclear(t, r, p);
    if (take_named_pair(t, p, pairs[0])) return true;
    for (size_t i = 1; i < count; i++) {
        /* Behind an index, small weights may share more with an end than the other end does. */
        bool holds = best && !pairs[0].of_labels && pairs[best].overlap > 0;
        if (!holds && beats(pairs[i], pairs[best])) best = i;
        rivalled |= rivals(pairs[i], pairs[0]) || !pairs[0].alike;
    }
    memcpy(t->columns, pairs[0].columns, sizeof t->columns);
    if (best) return settle(t, r, p, pairs[0], pairs[best]);
    if (!t->header.count) warn_of_odd_sources(r, p);
    return !rivalled || !has_names(t) || refuse_as_unclear(t, r, p);
}

/* pandas writes a column of whole numbers as 1.0, 2.0, ... as soon as one of them is missing. */
static void join_spellings_of_numbers(table *t, const reading *r, const table_profile *p) {
    if (t->columns[0] >= ROW_MAX_FIELDS || t->columns[1] >= ROW_MAX_FIELDS || r->options->bipartite)
        return;
    const column_profile *a = &p->columns[t->columns[0]], *b = &p->columns[t->columns[1]];
    size_t point_zeros = a->point_zeros + b->point_zeros, filled = a->filled + b->filled;
    t->drops_point_zero = a->wholes + b->wholes == filled && point_zeros && point_zeros < filled;
    if (t->drops_point_zero)
        builder_note(r->out, "warning   some labels are written like 1.0 and others like 1, and "
                             "the two were taken for the same vertex");
}

bool table_choose_columns(table *t, const reading *r, const table_profile *p) {
    if (!t->ends_are_known && p->rows && !choose(t, r, p)) return false;
    join_spellings_of_numbers(t, r, p);
    return true;
}
