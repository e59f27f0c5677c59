/* Finds the title and the header of a table, if it has them, and the columns that hold the two
 * ends. */
#include <ctype.h>

#include "graph/formats/table.h"

/* ---- Names of columns ---- */

/* Letters and digits only, in lower case, and without a suffix that adds nothing. */
static bytes normalise(bytes name, uint8_t copy[32]) {
    static const char *const suffixes[] = {"id", "name", "label", "node", "vertex", NULL};
    bytes plain = {copy, 0};
    for (size_t i = 0; i < name.size && plain.size < 32; i++)
        if (isalnum(name.data[i]) || name.data[i] >= 0x80)
            copy[plain.size++] = (uint8_t)tolower(name.data[i]);
    for (const char *const *suffix = suffixes; *suffix; suffix++)
        if (plain.size > strlen(*suffix) &&
            text_is(text_after(plain, plain.size - strlen(*suffix)), *suffix))
            plain.size -= strlen(*suffix);
    return plain;
}

static bool is_called(bytes name, const char *names) {
    uint8_t copy[32];
    return text_is_among(normalise(name, copy), names);
}

static size_t find_column(const row *header, const char *names) {
    size_t i = 0;
    while (i < header->count && i < ROW_MAX_FIELDS && !is_called(header->fields[i], names)) i++;
    return i < header->count && i < ROW_MAX_FIELDS ? i : SIZE_MAX;
}

bool table_names_columns(const row *header, size_t columns[2]) {
    static const char *const pairs[][2] = {{"source src", "target dst dest destination tgt trg"},
                                           {"from", "to"},
                                           {"origin", "dest destination"},
                                           {"node1 nodea vertex1", "node2 nodeb vertex2"},
                                           {"tail", "head"},
                                           {"parent", "child"},
                                           {NULL}};
    for (size_t i = 0; pairs[i][0]; i++) {
        size_t first = find_column(header, pairs[i][0]), second = find_column(header, pairs[i][1]);
        if (first == SIZE_MAX || second == SIZE_MAX) continue;
        columns[0] = first, columns[1] = second;
        return true;
    }
    return false;
}

/* ---- What the rows after a candidate are like ---- */

typedef struct {
    size_t rows, width;    /* The width is 0 if it varies. */
    uint64_t text_columns; /* A bit for each column in which some field is no number. */
    bool recurs;           /* An end of the candidate is a vertex in them, or named like one. */
} body;

static bool shares_stem(bytes name, bytes label) {
    while (name.size && isdigit(name.data[name.size - 1])) name.size--;
    while (label.size && isdigit(label.data[label.size - 1])) label.size--;
    return text_equal(name, label);
}

static body look_below(const table *candidate, source in) {
    table t = {candidate->delimiter, {candidate->columns[0], candidate->columns[1]}};
    body b = {0};
    for (; b.rows < SAMPLE_ROWS && table_next_row(&t, &in); b.rows++) {
        b.width = b.rows == 0 || b.width == t.row.count ? t.row.count : 0;
        for (size_t i = 0; i < t.row.count && i < ROW_MAX_FIELDS; i++)
            b.text_columns |= (uint64_t)(t.row.fields[i].size && !text_is_numeric(t.row.fields[i]))
                              << i;
        for (size_t i = 0; i < 4; i++)
            b.recurs |= shares_stem(table_end(candidate, i / 2), table_end(&t, i % 2));
    }
    row_free(&t.row);
    return b;
}

/* Like "protein1" and "protein2", or "Person A" and "Person B". */
static bool are_twins(bytes a, bytes b) {
    if (a.size < 3 || a.size != b.size || memcmp(a.data, b.data, a.size - 1) != 0) return false;
    return strchr("1aA", a.data[a.size - 1]) && b.data[b.size - 1] == a.data[a.size - 1] + 1;
}

/* A header that nobody named shows by words above columns of numbers. */
static bool looks_like_header(const table *t, const body *b) {
    bool above_numbers = false;
    for (size_t i = 0; i < t->row.count && i < ROW_MAX_FIELDS; i++) {
        if (text_is_numeric(t->row.fields[i])) return false;
        above_numbers |=
            t->row.fields[i].size && !(b->text_columns >> i & 1) && (i < 2 || i < b->width);
    }
    return !b->recurs && b->rows >= 2 &&
           (above_numbers || are_twins(table_end(t, 0), table_end(t, 1)));
}

/* A single field, or a sentence that is wider than the rows below or comes before an empty line. */
static bool looks_like_title(const table *t, const body *b, source in) {
    bytes next;
    if (b->rows == 0) return false;
    if (t->row.filled < 2) return !b->recurs || text_is_integer(table_end(t, 0));
    bool set_off =
        (b->width && t->row.count > b->width) ||
        (source_next_line(&in, &next) && !text_trim(next).size && b->width != t->row.count);
    return t->delimiter == ' ' && set_off && !b->recurs && b->rows >= 2 &&
           !text_is_numeric(row_field(&t->row, 2));
}

/* ---- Deciding ---- */

static bool find_named_header(table *t, const reading *r) {
    source in = *r->in;
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, &in); i++) {
        if (!table_names_columns(&t->row, t->columns)) continue;
        body b = look_below(t, in);
        if (b.recurs || (t->delimiter == ' ' && b.width && b.width < t->row.count)) continue;
        *r->in = in;
        return true;
    }
    t->columns[0] = 0, t->columns[1] = 1;
    return false;
}

static bool names_a_measure(bytes name) {
    return is_called(name, "weight weights w value count cost length distance time timestamp date "
                           "type sign rating color part");
}

static bool check_unnamed_columns(const table *t, const reading *r) {
    bool clear = table_end(t, 0).size && !names_a_measure(table_end(t, 0)) &&
                 !names_a_measure(table_end(t, 1));
    for (size_t i = 2; i < t->row.count && i < ROW_MAX_FIELDS; i++)
        clear &= !t->row.fields[i].size || names_a_measure(t->row.fields[i]);
    return clear || are_twins(table_end(t, 0), table_end(t, 1)) ||
           source_fail(r->in, "it is unclear which columns hold the ends of an edge: name them "
                              "with --columns A,B");
}

static bool find_other_header(table *t, const reading *r) {
    source in = *r->in;
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, &in); i++) {
        body b = look_below(t, in);
        bool title = looks_like_title(t, &b, in);
        if (!title && r->options->header != HEADER_YES && !looks_like_header(t, &b)) break;
        *r->in = in;
        if (r->options->header != HEADER_YES)
            builder_note(
                r->out,
                "note      the line that starts with %s was taken for a %s; --header no keeps it",
                text_quote(row_field(&t->row, 0)).text, title ? "title" : "header");
        if (!title) return r->options->columns || check_unnamed_columns(t, r);
    }
    return true;
}

static bool find_given_names(table *t, const reading *r, const bytes names[2]) {
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, r->in); i++) {
        size_t found = 0;
        for (size_t column = 0; column < t->row.count && column < ROW_MAX_FIELDS; column++)
            for (size_t end = 0; end < 2; end++)
                if (text_equal(t->row.fields[column], names[end]))
                    t->columns[end] = column, found |= 1U << end;
        if (found == 3) return true;
    }
    return error_set(r->in->err, "%s has no header with the columns %s and %s", r->in->name,
                     text_quote(names[0]).text, text_quote(names[1]).text);
}

bool table_skip_header(table *t, const reading *r) {
    bytes rest = text_view(r->options->columns ? r->options->columns : "1,2");
    bytes first = text_trim(text_next_field(&rest, ',')), names[2] = {first, text_trim(rest)};
    uint64_t numbers[2];
    if (!names[0].size || !names[1].size || text_equal(names[0], names[1]))
        return error_set(
            r->in->err,
            "--columns takes two names, or two numbers from 1, with a comma between them");
    if (!text_to_number(names[0], &numbers[0]) || !text_to_number(names[1], &numbers[1]))
        return t->hash_labels = find_given_names(t, r, names);
    t->columns[0] = numbers[0] - 1, t->columns[1] = numbers[1] - 1;
    if (r->options->header == HEADER_NO) return true;
    bool named = find_named_header(t, r);
    if (r->options->columns) t->columns[0] = numbers[0] - 1, t->columns[1] = numbers[1] - 1;
    t->hash_labels = named && t->delimiter != ' ';
    return named || find_other_header(t, r);
}
