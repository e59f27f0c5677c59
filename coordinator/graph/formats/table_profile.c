/* Looks at a sample of rows and says what each column holds. It decides nothing about the graph. */
#include <ctype.h>
#include <stdlib.h>

#include "graph/formats/table.h"
#include "graph/labels.h"
#include "support/memory.h"

/* ---- One field ---- */

bytes table_without_point_zero(bytes field) {
    bytes rest = field, whole = text_next_field(&rest, '.');
    return text_is(rest, "0") && text_is_integer(whole) ? whole : field;
}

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

/* An address such as 10.0.0.1 is none. */
static bool is_number(bytes field) {
    return text_is_numeric(field) &&
           memchr(field.data, '.', field.size) == memrchr(field.data, '.', field.size);
}

bool table_is_data(bytes field) {
    return text_is_numeric(field) || is_time(field) || row_starts_tuple(field) ||
           text_starts(field, "{");
}

static bytes stem(bytes word) {
    size_t size = word.size;
    while (size && isdigit(word.data[size - 1])) size--;
    return (bytes){word.data, size == word.size && size > 3 ? size - 1 : size};
}

static void count_field(column_profile *c, bytes field) {
    bytes plain = table_without_point_zero(field);
    uint64_t number = 0;
    bool natural = text_to_number(plain, &number), time = is_time(field);
    c->steps += natural && c->filled && number == c->last_number + 1;
    c->last_number = number;
    c->filled++;
    c->numbers += !time && text_is_numeric(field);
    c->fractions += !time && is_number(field) && !text_is_integer(plain);
    c->wholes += text_is_integer(plain);
    c->point_zeros += plain.size < field.size;
    c->bits += natural && number <= 1;
    c->times += time;
    c->arrows += text_is_among(field, "- -- -> --> <-> =>");
    c->attributes += text_starts(field, "{'") || text_starts(field, "{\"") || text_is(field, "{}");
    c->tuples += row_starts_tuple(field) && memchr(field.data, ',', field.size);
    c->colons += field.size > 1 && field.data[field.size - 1] == ':';
}

static void remember(table_profile *p, size_t column, bytes field) {
    uint32_t value = labels_add(p->values, table_without_point_zero(field));
    p->found_in =
        memory_grow_zeroed(p->found_in, &p->capacity, (size_t)value + 1, sizeof *p->found_in);
    p->columns[column].distinct += !(p->found_in[value] & column_bit(column));
    p->found_in[value] |= column_bit(column);
    if (!table_is_data(field)) labels_add(p->stems, stem(field));
}

/* ---- Rows ---- */

/* Leaves out a comment at the end of the row. */
static void cut_comment(row *fields) {
    for (size_t i = 1; i < row_kept(fields); i++)
        if (text_is(fields->fields[i], "#") || (i > 1 && text_starts(fields->fields[i], "#")))
            fields->count = fields->filled = i;
}

static void count_row(table_profile *p, const row *fields) {
    bool loop = false;
    for (size_t i = 0; i < row_kept(fields); i++) {
        if (fields->fields[i].size) count_field(&p->columns[i], fields->fields[i]);
        loop |= i > 0 && text_equal(fields->fields[0], fields->fields[i]);
    }
    for (size_t offset = 0; offset < COUNT_OF(p->zero_diagonal); offset++) {
        size_t column = p->rows + offset - 1; /* Above the diagonal's start, it wraps around. */
        p->zero_diagonal[offset] +=
            column >= ROW_MAX_FIELDS || text_is_zero(row_field(fields, column));
    }
    p->loops += loop;
    p->rows++;
    if (fields->count > p->widest) p->widest = fields->count;
}

/* ---- Columns ---- */

/* Numbers that mostly rise by one, or that never repeat beside two columns that share their labels.
 * The sources of a path rise by one too, but then so do its targets and nothing after them. */
static bool is_index(const table_profile *p) {
    enum { ENOUGH_TO_RUN = 3, ENOUGH_TO_REPEAT = 8 };
    const column_profile *c = p->columns;
    bool path = c[1].steps + 2 >= p->rows && c[1].steps > c[2].steps && !p->loops;
    if (p->width < 3 || c->wholes < p->rows || path) return false;
    if (p->rows >= ENOUGH_TO_RUN && c->steps + 1 == p->rows) return true;
    if (p->rows >= ENOUGH_TO_REPEAT && 5 * c->steps >= 4 * p->rows) return true;
    return p->rows >= ENOUGH_TO_REPEAT && c->distinct == p->rows && c[1].distinct < p->rows &&
           table_profile_overlap(p, 1, 2) > 0.25;
}

static column_kind kind_of(const table_profile *p, size_t column) {
    const column_profile *c = &p->columns[column];
    if (!c->filled) return COLUMN_EMPTY;
    if (c->arrows == c->filled && p->columns[(column + 1) % ROW_MAX_FIELDS].filled)
        return COLUMN_ARROWS;
    if (c->attributes == c->filled) return COLUMN_ATTRIBUTES;
    if (c->times == c->filled) return COLUMN_TIMES;
    if (c->fractions && c->fractions + c->wholes == c->filled) return COLUMN_FRACTIONS;
    if (column == 0 && is_index(p)) return COLUMN_INDEX;
    if (c->distinct == 1 && c->filled > 1) return COLUMN_CONSTANT;
    return c->wholes == c->filled ? COLUMN_NUMBERS : COLUMN_WORDS;
}

table_profile table_profile_rows(const table *t, source in) {
    table_profile p = {.values = labels_create(), .stems = labels_create()};
    table sample = table_like(t);
    size_t rows_of_width[ROW_MAX_FIELDS + 1] = {0};
    while (p.rows + p.lone_rows < SAMPLE_ROWS && table_next_row(&sample, &in)) {
        if (t->delimiter == ' ') cut_comment(&sample.row);
        for (size_t i = 0; i < row_kept(&sample.row); i++)
            if (sample.row.fields[i].size) remember(&p, i, sample.row.fields[i]);
        p.lone_rows += sample.row.filled < 2;
        if (sample.row.filled < 2) continue;
        count_row(&p, &sample.row);
        p.widths += !rows_of_width[row_kept(&sample.row)]++;
    }
    for (size_t width = 1; width <= ROW_MAX_FIELDS; width++)
        if (rows_of_width[width] && rows_of_width[width] >= rows_of_width[p.width]) p.width = width;
    for (size_t i = 0; i < ROW_MAX_FIELDS; i++) p.columns[i].kind = kind_of(&p, i);
    row_free(&sample.row);
    return p;
}

void table_profile_free(table_profile *p) {
    labels_free(p->values);
    labels_free(p->stems);
    free(p->found_in);
}

size_t table_profile_shared(const table_profile *p, uint64_t a, uint64_t b) {
    size_t shared = 0;
    for (uint32_t value = 0, count = labels_count(p->values); value < count; value++)
        shared += (p->found_in[value] & a) && (p->found_in[value] & b);
    return shared;
}

double table_profile_overlap(const table_profile *p, size_t a, size_t b) {
    size_t shared = table_profile_shared(p, column_bit(a), column_bit(b));
    return shared
               ? (double)shared / (double)(p->columns[a].distinct + p->columns[b].distinct - shared)
               : 0;
}

bool table_profile_has(const table_profile *p, bytes value) {
    return labels_find(p->values, value) != GRAPH_NONE;
}

bool table_profile_has_like(const table_profile *p, bytes word) {
    return word.size && labels_find(p->stems, stem(word)) != GRAPH_NONE;
}

const char *table_kind_name(column_kind kind) {
    static const char *const names[] = {[COLUMN_EMPTY] = "nothing",
                                        [COLUMN_ARROWS] = "arrows",
                                        [COLUMN_ATTRIBUTES] = "attributes",
                                        [COLUMN_TIMES] = "times",
                                        [COLUMN_FRACTIONS] = "fractions",
                                        [COLUMN_INDEX] = "a row index",
                                        [COLUMN_CONSTANT] = "a constant",
                                        [COLUMN_NUMBERS] = "whole numbers",
                                        [COLUMN_WORDS] = "words"};
    return names[kind];
}
