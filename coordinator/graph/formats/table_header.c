/* Finds the title and the header of a table, if it has them, and the columns that hold the two
 * ends. Only a header that says "source" and "target", or the like, is skipped without a word. */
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
    for (size_t i = 0; i < row_kept(header); i++)
        if (is_called(header->fields[i], names)) return i;
    return SIZE_MAX;
}

column_names table_names_columns(const row *header, size_t columns[2]) {
    static const struct {
        const char *first, *second;
        column_names kind;
    } pairs[] = {{"source src", "target dst dest destination tgt trg", NAMES_CERTAIN},
                 {"from", "to", NAMES_CERTAIN},
                 {"origin", "dest destination", NAMES_LIKELY},
                 {"node1 nodea vertex1 v1", "node2 nodeb vertex2 v2", NAMES_LIKELY},
                 {"u", "v", NAMES_LIKELY},
                 {"start", "end", NAMES_LIKELY},
                 {"parent", "child", NAMES_LIKELY}};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
        size_t first = find_column(header, pairs[i].first),
               second = find_column(header, pairs[i].second);
        if (first == SIZE_MAX || second == SIZE_MAX) continue;
        columns[0] = first, columns[1] = second;
        return pairs[i].kind;
    }
    return NAMES_NONE;
}

static bool names_a_measure(bytes name) {
    return is_called(name, "weight weights w value count cost length distance time timestamp date "
                           "type sign rating color part");
}

/* Like "protein1" and "protein2", or "Person A" and "Person B". */
static bool are_twins(bytes a, bytes b) {
    if (a.size < 3 || a.size != b.size || memcmp(a.data, b.data, a.size - 1) != 0) return false;
    return strchr("1aA", a.data[a.size - 1]) && b.data[b.size - 1] == a.data[a.size - 1] + 1;
}

/* ---- What the rows below a candidate are like ---- */

typedef struct {
    size_t rows, width;    /* The width is 0 if it varies. */
    uint64_t text_columns; /* A bit for each column in which some field is no number. */
    bool recurs;           /* An end of the candidate is a vertex in them. */
    bool resembles;        /* Or it differs from one only in its number or its last letter. */
    bool counts_rows;      /* The first column runs 1, 2, 3 and so on. */
} body;

static bytes stem(bytes name) {
    size_t size = name.size;
    while (size && isdigit(name.data[size - 1])) size--;
    return (bytes){name.data, size == name.size && size > 3 ? size - 1 : size};
}

static body look_below(const table *candidate, source in) {
    table t = table_like(candidate);
    body b = {.counts_rows = true};
    for (; b.rows < SAMPLE_ROWS && table_next_row(&t, &in); b.rows++) {
        b.width = b.rows == 0 || b.width == t.row.count ? t.row.count : 0;
        b.counts_rows &= text_is(t.row.fields[0], text_number(b.rows + 1).text);
        for (size_t i = 0; i < row_kept(&t.row); i++)
            b.text_columns |= (uint64_t)(t.row.fields[i].size && !text_is_numeric(t.row.fields[i]))
                              << i;
        for (size_t i = 0; i < 4; i++) {
            bytes name = table_end(candidate, i / 2), label = table_end(&t, i % 2);
            b.recurs |= name.size && text_equal(name, label);
            b.resembles |= name.size && text_equal(stem(name), stem(label));
        }
    }
    row_free(&t.row);
    return b;
}

static bool has_words_above_numbers(const table *t, const body *b) {
    bool found = false;
    for (size_t i = 0; i < row_kept(&t->row); i++) {
        if (text_is_numeric(t->row.fields[i])) return false;
        found |= t->row.fields[i].size && !(b->text_columns >> i & 1) && (i < 2 || i < b->width);
    }
    return found && b->rows > 0;
}

/* ---- What a row is ---- */

typedef enum { ROW_EDGE, ROW_DOUBTFUL_EDGE, ROW_TITLE, ROW_GUESSED_HEADER, ROW_HEADER } row_kind;

/* A single field, or a sentence above numbers or above an empty line. */
static bool is_title(const table *t, const body *b, source in) {
    bytes next;
    if (b->rows == 0) return false;
    if (t->row.filled < 2) return !b->recurs || text_is_integer(table_end(t, 0));
    if (t->delimiter != ' ' || b->recurs || b->width == t->row.count ||
        text_is_numeric(table_end(t, 0)))
        return false;
    return (source_next_line(&in, &next) && !text_trim(next).size) ||
           (b->width && t->row.count > b->width && !(b->text_columns & 3) &&
            !text_is_numeric(row_field(&t->row, 2)));
}

static row_kind classify(table *t, source in, body *b) {
    bool delimited = t->delimiter != ' ';
    size_t plain[2] = {t->columns[0], t->columns[1]};
    column_names names = table_names_columns(&t->row, t->columns);
    *b = look_below(t, in);
    bool is_sentence = !delimited && b->width && b->width < t->row.count;
    if (names == NAMES_CERTAIN && !is_sentence && (delimited || !b->recurs)) return ROW_HEADER;
    if (names == NAMES_LIKELY && !is_sentence && b->rows && !b->resembles)
        return ROW_GUESSED_HEADER;
    t->columns[0] = plain[0], t->columns[1] = plain[1];
    if (names != NAMES_NONE) *b = look_below(t, in);
    if (is_title(t, b, in)) return ROW_TITLE;
    if (delimited && !t->row.fields[0].size && b->rows) return ROW_GUESSED_HEADER;
    if (b->resembles || b->rows == 0) return ROW_EDGE;
    bool twins = are_twins(table_end(t, 0), table_end(t, 1)), wordy = has_words_above_numbers(t, b);
    if (b->rows >= 2 && (wordy || (twins && delimited))) return ROW_GUESSED_HEADER;
    return twins || wordy || delimited ? ROW_DOUBTFUL_EDGE : ROW_EDGE;
}

/* A row of words may be a title just because a header follows it. */
static bool is_above_header(const table *t, source in) {
    table next = table_like(t);
    bool found = false;
    for (size_t i = 0; i < MOST_TITLE_ROWS && !found && table_next_row(&next, &in); i++)
        found = table_names_columns(&next.row, next.columns) == NAMES_CERTAIN;
    found &= t->row.filled != next.row.filled;
    row_free(&next.row);
    return found;
}

/* ---- Deciding ---- */

static bool check_columns(const table *t, const reading *r, const body *b) {
    bool named = table_names_columns(&t->row, (size_t[2]){0}) != NAMES_NONE;
    bool clear = table_end(t, 0).size && !names_a_measure(table_end(t, 0)) &&
                 !names_a_measure(table_end(t, 1));
    for (size_t i = 2; i < row_kept(&t->row); i++)
        clear &= !t->row.fields[i].size || names_a_measure(t->row.fields[i]);
    bool shifted = b->counts_rows && b->width == t->row.count + 1; /* As R writes row names. */
    return r->options->columns ||
           (!shifted && (named || clear || are_twins(table_end(t, 0), table_end(t, 1)))) ||
           source_fail(
               r->in,
               "it is unclear which columns hold the ends of an edge: name them with --columns, "
               "as in --columns 2,3");
}

/* Rows that are wider than both the header and the first of them have a stray delimiter. */
static void take_header(table *t, const reading *r) {
    table first = table_like(t);
    source in = *r->in;
    for (size_t end = 0; end < 2; end++) t->header_ends[end] = text_quote(table_end(t, end));
    t->has_header = true;
    table_name_weights(t, r);
    t->hash_labels = t->delimiter != ' ';
    if (t->delimiter != ' ' && table_next_row(&first, &in))
        t->most_fields =
            first.row.count > t->row.count && text_is_numeric(row_field(&first.row, t->row.count))
                ? SIZE_MAX
                : t->row.count;
    if (r->options->columns) t->most_fields = 0;
    row_free(&first.row);
}

static void note(const table *t, const reading *r, const char *level, const char *verdict) {
    builder_note(r->out, "%-9s the line that starts with %s was taken for %s", level,
                 text_quote(row_field(&t->row, !t->row.fields[0].size)).text, verdict);
}

static bool find_header(table *t, const reading *r) {
    source in = *r->in;
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, &in); i++) {
        body b;
        row_kind kind = classify(t, in, &b);
        if (kind < ROW_TITLE && is_above_header(t, in)) kind = ROW_TITLE;
        if (kind < ROW_TITLE && r->options->header == HEADER_YES) kind = ROW_HEADER;
        if (kind == ROW_DOUBTFUL_EDGE) note(t, r, "note", "an edge; --header yes skips it");
        if (kind < ROW_TITLE) break;
        *r->in = in;
        if (kind == ROW_TITLE) note(t, r, "note", "a title; --header no keeps it");
        if (kind == ROW_GUESSED_HEADER && r->options->header != HEADER_YES)
            note(t, r, "warning", "a header; --header no keeps it");
        if (kind == ROW_TITLE) continue;
        take_header(t, r);
        return check_columns(t, r, &b);
    }
    return true;
}

static bool find_given_names(table *t, const reading *r, const bytes names[2]) {
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, r->in); i++) {
        unsigned found = 0;
        for (size_t column = 0; column < row_kept(&t->row); column++)
            for (size_t end = 0; end < 2; end++)
                if (text_equal(t->row.fields[column], names[end]))
                    t->columns[end] = column, found |= 1U << end;
        if (found != 3) continue;
        take_header(t, r);
        return true;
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
        return find_given_names(t, r, names);
    t->columns[0] = numbers[0] - 1, t->columns[1] = numbers[1] - 1;
    bool found = r->options->header == HEADER_NO || find_header(t, r);
    if (r->options->columns) t->columns[0] = numbers[0] - 1, t->columns[1] = numbers[1] - 1;
    return found;
}
