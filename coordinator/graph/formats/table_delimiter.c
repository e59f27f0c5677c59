/* Finds what separates the columns of a table. */
#include "graph/formats/table.h"

typedef struct {
    size_t rows, split; /* Split: with two fields or more that are not empty. */
    size_t gaps;        /* Rows whose second field is empty. */
    size_t swallowing;  /* Rows whose first field holds what looks like a whole edge. */
    size_t torn;        /* Rows whose first field ends or second starts like a delimiter. */
    bool even;          /* All rows have as many fields. */
    bool named;         /* A row names the columns. */
} survey;

static bool holds_an_edge(bytes field) {
    bytes first = text_next_word(&field), second = text_next_word(&field);
    return text_next_word(&field).size || (text_is_integer(first) && text_is_integer(second));
}

static bool is_torn(bytes first, bytes second) {
    return (first.size && strchr(",;|", first.data[first.size - 1])) ||
           (second.size && strchr(",;|", second.data[0]));
}

/* Leading rows that the delimiter does not split are taken for a title. */
static survey look(source in, char delimiter) {
    table t = {delimiter};
    survey s = {.even = true};
    size_t width = 0, seen = 0, titles = 0;
    for (; seen < SAMPLE_ROWS && table_next_row(&t, &in); seen++) {
        bytes first = row_field(&t.row, 0), second = row_field(&t.row, 1);
        s.named |= seen < MOST_TITLE_ROWS && table_names_columns(&t.row, t.columns);
        if (!s.rows && t.row.filled < 2 && ++titles <= MOST_TITLE_ROWS) continue;
        s.even &= !s.rows || t.row.count == width;
        width = t.row.count;
        s.rows++;
        s.split += t.row.filled >= 2;
        s.gaps += !second.size;
        s.swallowing += holds_an_edge(first);
        s.torn += is_torn(first, second);
    }
    if (titles > s.rows && !s.named) s.split = 0;
    row_free(&t.row);
    return s;
}

/* A few bad rows get their own error later. Tabs among spaces are just white space. */
static bool fits(survey s, char delimiter) {
    size_t allowed = delimiter == '\t' ? 0 : s.rows / 3;
    return s.split && s.rows - s.split <= allowed && 2 * s.gaps <= s.rows;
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
    t->delimiter = chosen ? chosen : spaces_allowed ? ' ' : candidates[0];
    if (!chosen || !spaces_allowed || best.named || !fits(spaces, '\t') || spaces.torn) return true;
    if (spaces.named || (best.swallowing == best.rows && spaces.even)) t->delimiter = ' ';
    return t->delimiter == ' ' || t->delimiter == '\t' || !spaces.even ||
           source_fail(
               r->in,
               "the columns could be separated by spaces or by \"%c\": pass --format edgelist "
               "or --format csv",
               t->delimiter);
}
