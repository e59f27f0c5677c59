#include "graph/table/delimiter.h"

#include "graph/table/names.h"

/* How a delimiter would split a sample of rows. All numbers but `width` count rows. */
typedef struct {
    size_t rows, split, titles; /* A split row has two labels or more. */
    size_t second_is_empty, first_is_an_edge, only_second_has_space, ends_are_numbers,
        last_is_number;
    size_t width;
    bool even;  /* All rows have that width. */
    bool named; /* A row names the columns. */
} survey;

/* Whether the field is like "17 42" or "ann bo 3", and not like "New York". */
static bool holds_an_edge(bytes field) {
    bytes first = text_next_word(&field);
    return text_word_count(field) > 1 ||
           (text_is_integer(first) && text_is_integer(text_trim(field)));
}

/* Whether the field ends inside quotes or brackets, so that what ended it is part of a label. */
static bool is_left_open(bytes field) {
    bool in_quotes = false;
    int depth = 0;
    for (size_t i = 0; i < field.size; i++) {
        uint8_t c = field.data[i];
        if (c == '"') in_quotes = i == 0 || text_is_space(field.data[i - 1]);
        depth += (strchr("([{", c) != NULL) - (strchr(")]}", c) != NULL);
    }
    return in_quotes || depth > 0;
}

/* A lone vertex has an empty field beside it, or a label that no other delimiter would split. */
static bool is_lone_vertex(const row *fields) {
    bytes label = row_field(fields, 0);
    if (fields->count == 1 && text_holds_any(label, " \t,;|") && !row_starts_tuple(label))
        return false;
    return fields->filled == 1 && !holds_an_edge(label);
}

/* Leading rows that the delimiter does not split are taken for a title. */
static survey take_survey(source in, char delimiter) {
    table t = {delimiter};
    survey s = {.even = true, .named = table_find_named_row(&t, in)};
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_row(&t, &in); seen++) {
        bytes first = row_field(&t.row, 0), second = row_field(&t.row, 1);
        if (is_lone_vertex(&t.row)) continue;
        if (!s.rows && t.row.filled < 2 && ++s.titles <= MOST_TITLE_ROWS) continue;
        s.even &= !s.rows || t.row.count == s.width;
        s.width = t.row.count;
        s.rows++;
        s.split += t.row.filled >= 2 && (text_is_space((uint8_t)delimiter) || !is_left_open(first));
        s.second_is_empty += !second.size;
        s.first_is_an_edge += holds_an_edge(first);
        s.only_second_has_space += text_holds_any(second, " ") && !text_holds_any(first, " ");
        s.ends_are_numbers += text_is_numeric(first) && text_is_numeric(second);
        s.last_is_number += text_is_numeric(row_field(&t.row, t.row.count - 1));
    }
    if (s.titles > s.rows) s.split = 0;
    row_free(&t.row);
    return s;
}

/* A delimiter scores if it splits most rows, and the other rows get their own error later. A tab
 * has to split all rows, or else it is just white space. Even rows score more, and names most. */
static int score(survey s, char delimiter) {
    size_t allowed = delimiter == '\t' ? 0 : s.rows / 3;
    if (s.named) return 3;
    return s.split && s.rows - s.split <= allowed && 2 * s.second_is_empty <= s.rows ? 1 + s.even
                                                                                     : 0;
}

/* Whether white space gives as plausible a table, as in "0,1 0,2" or "a b<tab>0.5". */
static bool spaces_fit_too(survey spaces, survey delimited, char delimiter) {
    if (!spaces.even) return false;
    bool weighted = spaces.last_is_number == spaces.rows;
    if (delimiter == '\t') return delimited.width == 2 && spaces.width == 3 && weighted;
    return delimited.width > 2 && delimited.only_second_has_space == delimited.rows &&
           (spaces.width == 2 || weighted);
}

const char *table_delimiter_name(char delimiter) {
    static const char usual[] = " \t,;|";
    static const char *const names[] = {"spaces", "tabs", "commas", "semicolons", "bars"};
    const char *found = strchr(usual, delimiter);
    return found ? names[found - usual] : "its own delimiter";
}

/* Excel reads and writes a first line such as "sep=;". */
static bool take_declaration(table *t, source *in) {
    bytes rest = in->rest, line = text_next_field(&rest, '\n');
    if (line.size != 5 || !text_starts(line, "sep=")) return false;
    t->delimiter = (char)line.data[4];
    return source_next_line(in, &line);
}

bool table_find_delimiter(table *t, const reading *r, const char *candidates) {
    if (take_declaration(t, r->in)) return true;
    bool spaces_allowed = strchr(candidates, ' ');
    survey best = {0};
    t->delimiter = (char)(spaces_allowed ? ' ' : candidates[0]);
    for (const char *c = candidates; *c && *c != ' '; c++) {
        survey s = take_survey(*r->in, *c);
        if (score(s, *c) > score(best, t->delimiter)) best = s, t->delimiter = *c;
    }
    if (!spaces_allowed || best.named) return true;
    survey spaces = take_survey(*r->in, ' ');
    char chosen = t->delimiter;
    bool splits_numbers = chosen == '\t' && spaces.ends_are_numbers == spaces.rows &&
                          best.ends_are_numbers < best.rows;
    if (spaces.named || splits_numbers || (best.first_is_an_edge == best.rows && spaces.even))
        t->delimiter = ' ';
    return t->delimiter == ' ' || !spaces_fit_too(spaces, best, chosen) ||
           source_fail(r->in,
                       "the columns could be separated by spaces or by %s: pass --format edgelist "
                       "or --format %s",
                       table_delimiter_name(chosen), chosen == '\t' ? "tsv" : "csv");
}
