/* Finds what separates the columns of a table. */
#include "graph/formats/table.h"

typedef struct {
    size_t rows, split; /* Split: with two fields or more that are not empty. */
    size_t gaps;        /* Rows whose second field is empty. */
    size_t swallowing;  /* Rows whose first field holds what looks like a whole edge. */
    size_t torn;        /* Rows whose first field ends or second starts like a delimiter. */
    size_t numeric;     /* Rows that start with two numbers. */
    size_t weighted;    /* Rows whose last field is a number or the like. */
    size_t titles, width;
    bool even;  /* All rows have as many fields. */
    bool named; /* A row names the columns. */
} survey;

static bool holds_an_edge(bytes field) {
    if (row_starts_tuple(field))
        return memmem(field.data, field.size, ") (", 3) || memmem(field.data, field.size, "] [", 3);
    bytes first = text_next_word(&field), second = text_next_word(&field);
    return text_next_word(&field).size || (text_is_integer(first) && text_is_integer(second));
}

static bool is_torn(bytes first, bytes second) {
    return (first.size && strchr(",;|", first.data[first.size - 1])) ||
           (second.size && strchr(",;|", second.data[0]));
}

/* One label with an empty field beside it, or one that no other delimiter would split. */
static bool is_lone_vertex(const row *fields) {
    bytes label = row_field(fields, 0);
    for (size_t i = 0; fields->count == 1 && i < label.size; i++)
        if (strchr(" \t,;|", label.data[i]) && !row_starts_tuple(label)) return false;
    return fields->filled == 1 && !holds_an_edge(label);
}

/* Leading rows that the delimiter does not split are taken for a title. */
static survey look(source in, char delimiter) {
    table t = {delimiter};
    survey s = {.even = true};
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_row(&t, &in); seen++) {
        bytes first = row_field(&t.row, 0), second = row_field(&t.row, 1);
        s.named |= seen < MOST_TITLE_ROWS && table_names_ends(&t.row, t.columns) == NAMES_CERTAIN;
        if (is_lone_vertex(&t.row)) continue;
        if (!s.rows && t.row.filled < 2 && ++s.titles <= MOST_TITLE_ROWS) continue;
        s.even &= !s.rows || t.row.count == s.width;
        s.width = t.row.count;
        s.rows++;
        s.split += t.row.filled >= 2;
        s.gaps += !second.size;
        s.swallowing += holds_an_edge(first);
        s.numeric += text_is_numeric(first) && text_is_numeric(second);
        s.weighted += table_is_data(row_field(&t.row, t.row.count - 1));
        s.torn += is_torn(first, second);
    }
    if (s.titles > s.rows && !s.named) s.split = 0;
    row_free(&t.row);
    return s;
}

/* A few bad rows get their own error later. Tabs among spaces are just white space. */
static bool fits(survey s, char delimiter) {
    size_t allowed = delimiter == '\t' ? 0 : s.rows / 3;
    return s.split && s.rows - s.split <= allowed && 2 * s.gaps <= s.rows;
}

/* Whether white space gives as plausible a table as the delimiter does. */
static bool rivals(survey spaces, survey delimited, char delimiter) {
    if (!spaces.even || spaces.titles > delimited.titles) return false;
    if (delimiter != '\t')
        return delimited.width > 2 && (spaces.width == 2 || spaces.weighted == spaces.rows);
    return delimited.width == 2 && spaces.width == 3 && spaces.weighted == spaces.rows;
}

/* Excel reads and writes a first line such as "sep=;". */
static bool take_declaration(table *t, source *in) {
    source copy = *in;
    bytes line;
    if (!source_next_line(&copy, &line) || line.size != 5 || !text_starts(line, "sep=") ||
        line.data[4] == '"')
        return false;
    t->delimiter = (char)line.data[4];
    *in = copy;
    return true;
}

bool table_find_delimiter(table *t, const reading *r, const char *candidates) {
    if (take_declaration(t, r->in)) return true;
    bool spaces_allowed = strchr(candidates, ' ');
    survey spaces = look(*r->in, ' '), best = {0};
    char chosen = 0;
    for (const char *c = candidates; *c && *c != ' ' && !best.named; c++) {
        survey s = look(*r->in, *c);
        if (s.named || (fits(s, *c) && (!chosen || (s.even && !best.even)))) best = s, chosen = *c;
    }
    t->delimiter = chosen;
    if (!chosen) t->delimiter = candidates[spaces_allowed ? strlen(candidates) - 1 : 0];
    if (!chosen || !spaces_allowed || best.named || !fits(spaces, '\t') || spaces.torn) return true;
    if (spaces.named ||
        (chosen == '\t' && spaces.numeric == spaces.rows && best.numeric < best.rows) ||
        (best.swallowing == best.rows && spaces.even))
        t->delimiter = ' ';
    return t->delimiter == ' ' || !rivals(spaces, best, chosen) ||
           source_fail(r->in,
                       "the columns could be separated by spaces or by %s: pass --format edgelist "
                       "or --format %s",
                       chosen == '\t' ? "tabs"
                                      : text_quote((bytes){(const uint8_t *)&chosen, 1}).text,
                       chosen == '\t' ? "tsv" : "csv");
}
