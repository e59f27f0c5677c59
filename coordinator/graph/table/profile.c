#include "graph/table/profile.h"

#include <ctype.h>
#include <stdlib.h>

#include "graph/formats/directions.h"
#include "graph/labels.h"
#include "graph/table/names.h"
#include "support/memory.h"

/* ---- Fields ---- */

/* In the pattern, 9 stands for any digit. */
static bool starts_like(bytes field, const char *pattern) {
    for (size_t i = 0; pattern[i]; i++)
        if (i == field.size || (isdigit(field.data[i]) ? '9' : field.data[i]) != pattern[i])
            return false;
    return true;
}

static bool is_time(bytes field) {
    static const char *const patterns[] = {"9999-99-99", "9999/99/99", "99.99.9999",
                                           "99/99/99",   "9/99/99",    "99/9/99",
                                           "9/9/99",     "99:99",      "9:99"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (starts_like(field, patterns[i]))
            return field.size >= 8 ? !starts_like(field, "99:99:99:")
                                   : field.size == strlen(patterns[i]);
    return false;
}

table_kind table_kind_of(bytes field) {
    if (!field.size) return KIND_EMPTY;
    if (text_is_integer(table_without_point_zero(field))) return KIND_NUMBERS;
    if (is_time(field)) return KIND_TIMES;
    if (text_is_numeric(field)) return text_is_address(field) ? KIND_ADDRESSES : KIND_FRACTIONS;
    if (row_starts_tuple(field) && memchr(field.data, ',', field.size)) return KIND_TUPLES;
    if (text_starts(field, "{'") || text_starts(field, "{\"") || text_is(field, "{}"))
        return KIND_ATTRIBUTES;
    if (text_is_among(field, "- -- --- <-> <--> <=> ↔ " ONE_WAY_ARROWS)) return KIND_ARROWS;
    return text_is_among(field, TABLE_MISSING_VALUES) ? KIND_MISSING : KIND_WORDS;
}

bool table_is_data(bytes field) { return field.size && table_kind_of(field) < KIND_MISSING; }

/* Gives "n" for n12, and "node" for nodeA. */
static bytes stem(bytes word) {
    size_t size = word.size;
    while (size && isdigit(word.data[size - 1])) size--;
    return (bytes){word.data, size == word.size && size > 3 ? size - 1 : size};
}

/* ---- Columns ---- */

static table_kind join_kinds(table_kind a, table_kind b) {
    if (a == b || a == KIND_EMPTY || a == KIND_MISSING) return b;
    if (b == KIND_MISSING) return a;
    return (1U << a | 1U << b) == (1U << KIND_NUMBERS | 1U << KIND_FRACTIONS) ? KIND_FRACTIONS
                                                                              : KIND_MIXED;
}

/* Tells whether the value is new in that column. */
static bool add_value(table_profile *p, bytes text, column_set column) {
    uint32_t value = labels_add(p->values, text);
    p->found_in =
        memory_grow_zeroed(p->found_in, &p->capacity, (size_t)value + 1, sizeof *p->found_in);
    bool is_new = !(p->found_in[value] & column);
    p->found_in[value] |= column;
    return is_new;
}

static void count_field(table_profile *p, size_t column, bytes field, bool lone) {
    column_profile *c = &p->columns[column];
    bytes plain = table_without_point_zero(field);
    c->distinct += add_value(p, plain, lone ? LONE_ROWS : column_bit(column)) && !lone;
    if (lone) return;

    table_kind kind = table_kind_of(field);
    uint64_t number = 0;
    p->holding[kind] |= column_bit(column);
    p->kind = join_kinds(p->kind, kind);
    c->kind = join_kinds(c->kind, kind);
    bool rises = text_to_number(plain, &number) && c->filled && number > c->last_number;
    c->rises += rises;
    c->steps += rises && number == c->last_number + 1;
    c->last_number = number;
    if (number > c->largest_number) c->largest_number = number;
    c->point_zeros += plain.size < field.size;
    c->unix_times += number / 1000000000 == 1 || number / 1000000000000 == 1;
    c->filled++;
}

/* The targets rise along with the sources, as in a path or a matching: 0 1, 1 2, 2 3. */
static bool ends_rise_together(const table_profile *p) {
    const column_profile *c = p->columns;
    return c[1].rises + 2 >= p->rows && c[1].rises > c[2].rises && !p->loop_rows;
}

/* A row index is a column of whole numbers that counts the rows. In a long table it may have gaps
 * or start again, as after filtering or joining. It may also be shuffled, as after sorting, if the
 * two columns after it share labels. A short table of numbers, or one of two sides, needs a further
 * sign for that: the index is complete, with every number from 0 once. */
static bool starts_with_index(const table *t, const table_profile *p) {
    const column_profile *c = p->columns;
    if (c[0].kind != KIND_NUMBERS || p->width < 3 || p->rows < 3) return false;
    if (ends_rise_together(p) && !text_is_among(table_name(t, 0), TABLE_ID_NAMES)) return false;
    bool shuffled = c[0].distinct == p->rows && profile_overlap(p, 1, 2) > 0;
    bool complete =
        c[0].distinct == p->rows && c[0].largest_number + 1 == p->rows && !t->header.count;
    if (shuffled && !column_is_numeric(&c[1])) return true;
    if (complete && column_has_words(&c[1]) && column_has_words(&c[2])) return true;
    shuffled &= c[1].distinct < p->rows;
    if (p->rows >= ENOUGH_ROWS)
        return c[0].rises + 1 == p->rows || 5 * c[0].steps >= 4 * p->rows || shuffled;
    return c[0].steps + 1 == p->rows || (shuffled && complete);
}

/* Unix times from 2001 to 2033, in seconds or milliseconds. Vertices may have such numbers too,
 * so a column holds times only if it follows two columns, and the one before it has none. */
static void find_unix_times(table_profile *p) {
    for (column_profile *c = p->columns + 2; c < p->columns + PROFILED_COLUMNS; c++)
        if (c->kind == KIND_NUMBERS && c->unix_times == c->filled && !c[-1].unix_times)
            c->kind = KIND_TIMES;
}

/* ---- Rows ---- */

/* Leaves out a comment at the end of the row. */
static void cut_comment(row *fields) {
    for (size_t i = 1; i < row_kept(fields); i++)
        if (text_is(fields->fields[i], "#") || (i > 1 && text_starts(fields->fields[i], "#")))
            fields->count = fields->filled = i;
}

/* Looks inside the first two fields, and at all those of a long row with spaces. */
static void count_pieces(table_profile *p, const row *fields) {
    size_t pieces = 0, count = p->delimiter == ' ' && fields->count > 5 ? row_kept(fields) : 2;
    bool has_sign = false;
    for (const bytes *field = fields->fields; field < fields->fields + count; field++) {
        p->has_packed_field |= text_holds_any(*field, (char[]){'[', p->delimiter, 0});
        for (bytes rest = *field, piece; (piece = text_next_piece(&rest, " \t,;|[]'")).size;) {
            if (pieces < 2) add_value(p, piece, PIECE(pieces++));
            bool is_key = memchr(piece.data, ':', piece.size) == piece.data + piece.size - 1;
            has_sign |=
                text_is_among(piece, "( ) { } = : -> <-") || (is_key && p->delimiter == ' ');
        }
    }
    p->sign_rows += has_sign;
}

/* Code is like $ns or (edge 0 1), and unlike the price $5 or the tuple (0, 1). */
static bool is_code(bytes field) {
    if (text_starts(field, "$")) return !text_is_numeric(text_after(field, 1));
    return row_starts_tuple(field) && !text_holds_any(text_next_word(&field), ",") && field.size;
}

static void count_row(table_profile *p, const row *fields) {
    bytes first = fields->fields[0];
    bool loop = false;
    for (size_t i = 1; i < row_kept(fields); i++) loop |= bytes_equal(first, fields->fields[i]);
    for (size_t i = 0; i < COUNT_OF(p->zero_diagonal); i++) {
        size_t column = p->rows + i - 1; /* Above the diagonal's start, it wraps around. */
        p->zero_diagonal[i] += column >= ROW_MAX_FIELDS || text_is_zero(row_field(fields, column));
    }
    count_pieces(p, fields);
    p->loop_rows += loop;
    p->colon_rows += text_ends(first, ":");
    p->rows++;
    if (fields->count > p->widest) p->widest = fields->count;
}

/* The rows of one width, and how many of them have a word in column 1 and in column 2. */
typedef struct {
    size_t rows, words[2];
} width_group;

/* A misfit has another width than most rows, and a word where they have none, or the reverse. */
static size_t count_misfits(const width_group *by_width, const width_group *usual) {
    bool numbered = usual->words[1] <= (usual->rows < ENOUGH_ROWS ? 0 : 1 + usual->rows / 50);
    size_t misfits = numbered && 2 * usual->words[0] < usual->rows ? by_width[1].words[0] : 0;
    for (const width_group *g = by_width + 2; g <= by_width + ROW_MAX_FIELDS; g++)
        if (g != usual)
            misfits += numbered                                         ? g->words[1]
                       : usual->words[1] == usual->rows && !g->words[1] ? g->rows
                                                                        : 0;
    return misfits;
}

table_profile table_profile_rows(const table *t, source in) {
    table_profile p = {t->delimiter, .values = labels_create()};
    table sample = table_like(t);
    width_group by_width[ROW_MAX_FIELDS + 1] = {0};
    size_t width_above = SIZE_MAX;
    for (row *r = &sample.row; p.rows < SAMPLE_ROWS && table_next_row(&sample, &in);) {
        if (t->delimiter == ' ') cut_comment(r);
        size_t width = r->filled < 2 ? 1 : row_kept(r);
        for (size_t i = 0; i < row_kept(r) && i < PROFILED_COLUMNS; i++)
            if (r->fields[i].size) count_field(&p, i, r->fields[i], width == 1);
        for (size_t i = 0; i < 2; i++)
            by_width[width].words[i] += table_kind_of(row_field(r, i)) == KIND_WORDS;
        by_width[width].words[0] += text_is(r->fields[0], "-");
        p.code_rows += is_code(r->fields[0]) || is_code(row_field(r, 2));
        p.has_inner_header |= width_above < width && table_names_ends(r).evidence == NAMES_CERTAIN;
        width_above = r->fields[0].size && ispunct(r->fields[0].data[0]) ? 1 : width;
        p.lone_rows += width == 1;
        if (width == 1) continue;
        count_row(&p, r);
        p.widths += !by_width[width].rows++;
        if (by_width[width].rows + (width > p.width) > by_width[p.width].rows) p.width = width;
    }
    p.misfit_rows = count_misfits(by_width, &by_width[p.width]);
    find_unix_times(&p);
    if (starts_with_index(t, &p)) p.columns[0].kind = KIND_INDEX;
    row_free(&sample.row);
    return p;
}

void table_profile_free(table_profile *p) {
    labels_free(p->values);
    free(p->found_in);
}

/* ---- Questions ---- */

size_t profile_shared(const table_profile *p, column_set a, column_set b) {
    size_t shared = 0;
    for (uint32_t value = 0, count = labels_count(p->values); value < count; value++)
        shared += (p->found_in[value] & a) && (p->found_in[value] & b);
    return shared;
}

double profile_overlap(const table_profile *p, size_t a, size_t b) {
    size_t shared = profile_shared(p, column_bit(a), column_bit(b));
    return shared ? (double)shared / (double)profile_count(p, column_bit(a) | column_bit(b)) : 0;
}

/* Columns of small numbers share some by chance, and columns of words do not. */
bool profile_links(const table_profile *p, size_t a, size_t b) {
    if (!column_is_numeric(profile_column(p, a))) return profile_overlap(p, a, b) > 0;
    return profile_overlap(p, a, b) > 0.3 && !column_is_constant(profile_column(p, b));
}

bool profile_has(const table_profile *p, bytes value, column_set columns) {
    uint32_t found = labels_find(p->values, value);
    return found != GRAPH_NONE && (p->found_in[found] & columns);
}

bool profile_has_like(const table_profile *p, bytes word, column_set columns) {
    for (uint32_t value = 0, count = labels_count(p->values); value < count; value++)
        if ((p->found_in[value] & columns) &&
            bytes_equal(stem(word), stem(text_view(labels_text(p->values, value)))))
            return !table_is_data(word);
    return false;
}

const char *column_content(const column_profile *c) {
    static const char *const names[] = {
        [KIND_EMPTY] = "nothing",         [KIND_ARROWS] = "arrows",
        [KIND_ATTRIBUTES] = "attributes", [KIND_TIMES] = "times",
        [KIND_FRACTIONS] = "fractions",   [KIND_INDEX] = "a row index",
        [KIND_NUMBERS] = "whole numbers", [KIND_ADDRESSES] = "addresses",
        [KIND_TUPLES] = "tuples",         [KIND_MISSING] = "missing values",
        [KIND_WORDS] = "words",           [KIND_MIXED] = "words"};
    return column_has_labels(c) && column_is_constant(c) ? "a constant" : names[c->kind];
}
