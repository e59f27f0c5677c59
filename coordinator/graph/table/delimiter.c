#include "graph/table/delimiter.h"

#include "graph/table/names.h"

/* How a delimiter would split a sample of rows. Each count is of rows. */
typedef struct {
    size_t rows, split; /* Split: into two labels or more. */
    size_t gaps;        /* The second field is empty. */
    size_t swallowing;  /* The first field holds what looks like a whole edge. */
    size_t straddling;  /* The second field holds a space, and the first does not. */
    size_t numeric;     /* The first two fields are numbers. */
    size_t weighted;    /* The last field is a number. */
    size_t titles, width;
    bool even;  /* All rows have as many fields. */
    bool named; /* A row names the columns. */
} survey;

static bool holds_an_edge(bytes field) {
    bytes first = text_next_word(&field), second = text_next_word(&field);
    return text_next_word(&field).size || (text_is_integer(first) && text_is_integer(second));
}

/* Whether the field ends inside quotes or brackets, so that what ended it is part of a label. */
static bool is_left_open(bytes field) {
    bool in_quotes = false;
    int depth = 0;
    for (size_t i = 0; i < field.size; i++) {
        uint8_t c = field.data[i];
        if (c == '"') in_quotes = !in_quotes && (i == 0 || text_is_space(field.data[i - 1]));
        depth += (strchr("([{", c) != NULL) - (strchr(")]}", c) != NULL);
    }
    return in_quotes || depth > 0;
}

/* One label with an empty field beside it, or one that no other delimiter would split. */
static bool is_lone_vertex(const row *fields) {
    bytes label = row_field(fields, 0);
    if (fields->count == 1 && text_holds_any(label, " \t,;|") && !row_starts_tuple(label))
        return false;
    return fields->filled == 1 && !holds_an_edge(label);
}

/* Leading rows that the delimiter does not split are taken for a title. */
static survey look(source in, char delimiter) {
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
        s.gaps += !second.size;
        s.swallowing += holds_an_edge(first);
        s.straddling += text_holds_any(second, " ") && !text_holds_any(first, " ");
        s.numeric += text_is_numeric(first) && text_is_numeric(second);
        s.weighted += text_is_numeric(row_field(&t.row, t.row.count - 1));
    }
    if (s.titles > s.rows && !s.named) s.split = 0;
    row_free(&t.row);
    return s;
}

/* A delimiter fits if it splits most rows, and the others get their own error later. A tab has to
 * split all rows, or else it is just white space. */
static bool fits(survey s, char delimiter) {
    size_t allowed = delimiter == '\t' ? 0 : s.rows / 3;
    return s.split && s.rows - s.split <= allowed && 2 * s.gaps <= s.rows;
}

/* Whether white space gives as plausible a table, as in "0,1 0,2" or "a b<tab>0.5". */
static bool rivals(survey spaces, survey delimited, char delimiter) {
    if (!spaces.even || spaces.titles > delimited.titles) return false;
    bool weighted = spaces.weighted == spaces.rows;
    if (delimiter == '\t') return delimited.width == 2 && spaces.width == 3 && weighted;
    return delimited.width > 2 && delimited.straddling == delimited.rows &&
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
    if (line.size != 5 || !text_starts(line, "sep=") || line.data[4] == '"') return false;
    t->delimiter = (char)line.data[4];
    return source_next_line(in, &line);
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
    if (!chosen || !spaces_allowed || best.named || !fits(spaces, '\t')) return true;
    if (spaces.named ||
        (chosen == '\t' && spaces.numeric == spaces.rows && best.numeric < best.rows) ||
        (best.swallowing == best.rows && spaces.even))
        t->delimiter = ' ';
    return t->delimiter == ' ' || !rivals(spaces, best, chosen) ||
           source_fail(r->in,
                       "the columns could be separated by spaces or by %s: pass --format edgelist "
                       "or --format %s",
                       table_delimiter_name(chosen), chosen == '\t' ? "tsv" : "csv");
}
