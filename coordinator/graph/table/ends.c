#include "graph/table/ends.h"

#include "graph/table/names.h"

typedef struct {
    size_t a, b;
} pair;

/* ---- Ends that are named ---- */

bool table_parse_columns(table *t, const reading *r) {
    if (!r->options->columns) return true;
    bytes rest = text_view(r->options->columns);
    bytes first = text_trim(text_next_field(&rest, ',')), second = text_trim(rest);
    uint64_t a = 0, b = 0;
    bool numbered = text_to_number(first, &a) && text_to_number(second, &b);
    if (!first.size || !second.size || bytes_equal(first, second) || (numbered && !(a && b)))
        return error_set(r->in->err, "--columns takes two names or two numbers from 1, as in 2,3");
    if (numbered) return table_set_ends(t, a - 1, b - 1);
    t->given_names[0] = first, t->given_names[1] = second;
    return true;
}

bool table_take_named_ends(table *t, const reading *r) {
    const bytes *given = t->given_names;
    named_ends ends =
        given[0].size ? table_names_given_ends(t, &t->header) : table_names_ends(&t->header);
    if (ends.evidence == NAMES_CERTAIN && (given[0].size || !t->ends_are_known))
        return table_set_ends(t, ends.source + t->shift, ends.target + t->shift);
    return !given[0].size ||
           error_set(r->in->err, "%s has no header with the columns %s and %s", r->in->name,
                     text_quote(given[0]).text, text_quote(given[1]).text);
}

/* ---- Ends that are guessed ---- */

static bool hold_labels(const table_profile *p, pair ends) {
    return column_has_labels(profile_column(p, ends.a)) &&
           column_has_labels(profile_column(p, ends.b));
}

static double overlap(const table_profile *p, pair ends) {
    return profile_overlap(p, ends.a, ends.b);
}

/* Whether a column could hold ends: it is not empty, arrows, or named as an index or a measure. */
static bool is_candidate(const table *t, const table_profile *p, size_t column) {
    const column_profile *c = &p->columns[column];
    bytes name = table_name(t, column);
    if (!c->filled || c->kind == KIND_ARROWS) return false;
    return !t->header.count || !(table_names_an_index(name) || table_names_a_measure(name));
}

/* The "first pair" is the first two candidates. It holds the ends unless a "rival" pair wins. */
static bool find_first(const table *t, const table_profile *p, pair *first) {
    size_t found = 0;
    for (size_t i = 0; i < PROFILED_COLUMNS && found < 2; i++)
        if (is_candidate(t, p, i)) *(found++ ? &first->b : &first->a) = i;
    return found == 2;
}

/* The rival is a later pair of columns that hold labels. If the first pair holds none, it is the
 * earliest such pair. Or else it is the one that shares most labels, with words in both columns or
 * numbers in both. */
static bool find_rival(const table *t, const table_profile *p, pair first, pair *rival) {
    const column_profile *c = p->columns;
    double most = -1;
    for (pair ends = {first.a, first.b + 1}; ends.a < PROFILED_COLUMNS; ends.b = ++ends.a + 1)
        for (; ends.b < PROFILED_COLUMNS; ends.b++) {
            if (!hold_labels(p, ends) || !is_candidate(t, p, ends.a) || !is_candidate(t, p, ends.b))
                continue;
            bool alike = column_is_numeric(&c[ends.a]) == column_is_numeric(&c[ends.b]);
            if (hold_labels(p, first) ? !alike || overlap(p, ends) <= most : most >= 0) continue;
            most = overlap(p, ends);
            *rival = ends;
        }
    return most >= 0;
}

/* Names that only hint at the ends, such as u,v or gene1,gene2, count if they come first or if
 * their columns share a label. Likely names need neither. But start,end may be the span of an edge
 * in the first pair, as in caller,callee,start,end. */
static bool take_hinted(table *t, const table_profile *p, pair first) {
    named_ends names = table_names_ends(&t->header);
    if (names.evidence == NAMES_NONE) return false;
    pair hinted = {names.source + t->shift, names.target + t->shift};
    bool is_span = table_is_called(table_name(t, hinted.a), "start") &&
                   profile_links(p, first.a, first.b) && p->columns[first.a].distinct < p->rows;
    bool agrees = hold_labels(p, hinted) &&
                  (overlap(p, hinted) > 0 || (names.evidence == NAMES_LIKELY && !is_span));
    return (agrees || hinted.a + hinted.b == first.a + first.b) &&
           table_set_ends(t, hinted.a, hinted.b);
}

static bool refuse_as_unclear(const table *t, const reading *r, const table_profile *p) {
    source_fail(r->in, "it is unclear which columns hold the ends of an edge: choose two with "
                       "--columns, by name or number, from");
    for (size_t i = 0; i < p->widest && i < PROFILED_COLUMNS; i++)
        error_append(r->in->err, "%s %zu %s (%s)", i ? "," : "", i + 1,
                     text_quote(table_name(t, i)).text, column_content(&p->columns[i]));
    return false;
}

/* Says what speaks against the first pair, which pair was taken, and when the other is right. */
static bool take_with_warning(table *t, const reading *r, const table_profile *p, pair first,
                              pair taken, pair other) {
    size_t column = column_has_labels(&p->columns[first.a]) ? first.b : first.a;
    error reason;
    if (hold_labels(p, first))
        error_set(&reason, "columns %zu and %zu share %s labels", first.a + 1, first.b + 1,
                  overlap(p, first) > 0 ? "few" : "no");
    else
        error_set(&reason, "column %zu seems to hold %s", column + 1,
                  column_content(&p->columns[column]));
    reading_warn(r,
                 "%s. The ends were read from columns %zu and %zu; only if they are in columns %zu "
                 "and %zu instead, pass --columns %zu,%zu",
                 reason.text, taken.a + 1, taken.b + 1, other.a + 1, other.b + 1, other.a + 1,
                 other.b + 1);
    return table_set_ends(t, taken.a, taken.b);
}

/* A link between words is enough. Numbers share values by chance, and "1 7 3" may be an edge with
 * its weight. So they must follow an index or times, in a long table whose sources repeat. */
static bool is_convincing(const table_profile *p, pair first, pair rival) {
    const column_profile *sources = &p->columns[rival.a];
    table_kind before = p->columns[first.a].kind;
    return profile_links(p, rival.a, rival.b) &&
           (!column_is_numeric(sources) || ((before == KIND_INDEX || before == KIND_TIMES) &&
                                            p->rows >= ENOUGH_ROWS && sources->distinct < p->rows));
}

/* The first pair gives way if it shares no label, and two of three signs agree: it holds an index,
 * times or fractions; its rival is convincing; the columns have names, and so may be in any order.
 * Names are no sign if the rival could be a target and its weight, as in user,item,price. */
static bool gives_way(const table *t, const table_profile *p, pair first, pair rival) {
    bool lacks_labels = !hold_labels(p, first);
    bool named = table_has_names(t) && !column_is_numeric(&p->columns[rival.b]);
    return overlap(p, first) == 0 && lacks_labels + is_convincing(p, first, rival) + named >= 2;
}

/* In employee,manager,years each row has a vertex of its own and its parent, and only the root
 * lacks one of the two. A row index from 1 in front of vertices from 0 looks the same. */
static bool is_tree(const table_profile *p, pair first, pair rival) {
    const column_profile *child = &p->columns[first.a], *parent = &p->columns[first.b];
    column_set both = column_bit(first.a) | column_bit(first.b), third = column_bit(rival.b);
    bool may_be_index = child->largest_number <= p->rows && profile_links(p, rival.a, rival.b) &&
                        profile_shared(p, both, third) == profile_count(p, third);
    may_be_index |= child->largest_number + 1 == parent->filled; /* It counts the rows from 0. */
    return child->distinct == p->rows && overlap(p, first) > 0 && !may_be_index &&
           profile_count(p, both) == parent->filled + 1;
}

/* If the first pair is in doubt but does not give way, a table with names is refused, because the
 * user can choose among them. Any other is read from the first pair, with a warning. */
bool table_guess_ends(table *t, const reading *r, const table_profile *p) {
    pair first = {0}, rival = {0};
    if (t->ends_are_known || !p->rows) return true;
    if (!find_first(t, p, &first)) return refuse_as_unclear(t, r, p);
    if (take_hinted(t, p, first)) return true;
    if (!find_rival(t, p, first, &rival)) return table_set_ends(t, first.a, first.b);
    if (gives_way(t, p, first, rival)) return take_with_warning(t, r, p, first, rival, first);

    bool lacks_labels = !hold_labels(p, first);
    double own = overlap(p, first), rivals = overlap(p, rival);
    if (table_has_names(t) && (lacks_labels || rivals >= own) && !is_tree(p, first, rival))
        return refuse_as_unclear(t, r, p);
    bool outdone = lacks_labels || (profile_links(p, rival.a, rival.b) && rivals > 2 * own);
    return outdone ? take_with_warning(t, r, p, first, first, rival)
                   : table_set_ends(t, first.a, first.b);
}
