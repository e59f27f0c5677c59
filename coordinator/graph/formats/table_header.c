/* Finds the title and the header of a table. Each row at the top is compared with the profile of
 * the rows below it. */
#include "graph/formats/table.h"

/* ---- How a row differs from those below ---- */

typedef struct {
    column_names names;
    bool has_data; /* A field is a number or the like. */
    bool familiar; /* A word is like one below, and one of the first two at that. */
    bool word_above_numbers, measure_above_numbers, number_above_words;
    bool counts_columns;        /* It is 0, 1, ..., as pandas calls columns that have no names. */
    bool starts_file;           /* No comment or title is above it. */
    bool is_short;              /* It has one field less than the rows below. */
    bool is_indented_or_quoted; /* As pandas and R write a header that is short. */
} contrast;

static contrast compare(const table *t, const table_profile *below, const source *in) {
    const row *top = &t->row;
    size_t ends[2] = {t->columns[0], t->columns[1]};
    contrast c = {table_names_ends(top, ends), .counts_columns = top->count >= 2,
                  .starts_file = in->at == in->content.data,
                  .is_short = top->count + 1 == below->width,
                  .is_indented_or_quoted = strchr(" \"", in->at[0]) != NULL};
    for (size_t i = 0; i < row_kept(top); i++) {
        bytes field = top->fields[i];
        const column_profile *column = &below->columns[i];
        bool data = table_is_data(field), word = field.size && !data;
        c.has_data |= data;
        c.familiar |=
            word && (i == ends[0] || i == ends[1]) && table_profile_has_like(below, field);
        c.word_above_numbers |=
            word && column->filled && !column_has_words(column) && !column->arrows;
        c.measure_above_numbers |=
            column_is_numeric(column) && i > 1 && table_names_a_measure(field);
        c.number_above_words |= data && column->filled && !column->numbers && !column->attributes;
        c.counts_columns &= text_is(field, text_number(i).text);
    }
    return c;
}

static bool recurs(const table *t, const table_profile *below) {
    return table_profile_has(below, row_field(&t->row, 0)) ||
           table_profile_has(below, row_field(&t->row, 1));
}

static bool is_sentence(const table *t, const table_profile *below) {
    return t->delimiter == ' ' && below->widths == 1 && below->width < t->row.count;
}

/* Whether the first column holds names of rows, for which a short header has no field. */
static bool lacks_index(contrast c, const table_profile *below) {
    const column_profile *columns = below->columns,
                         *last = &columns[below->width - (below->width > 0)];
    bool unlike_next = column_is_numeric(&columns[0]) && column_has_words(&columns[1]) &&
                       column_has_words(&columns[2]);
    bool ends_in_weights =
        below->width == 3 && (last->kind == COLUMN_FRACTIONS || last->attributes);
    return c.is_short && !ends_in_weights &&
           (unlike_next || columns[0].kind == COLUMN_INDEX ||
            (c.is_indented_or_quoted && columns[0].distinct == below->rows));
}

/* ---- What a row is ---- */

typedef enum { ROW_EDGE, ROW_DOUBTFUL_EDGE, ROW_TITLE, ROW_GUESSED_HEADER, ROW_HEADER } row_kind;

/* A single field that is not one of many lone vertices, or a sentence above numbers or above an
 * empty line. `in` is at the next line. */
static bool is_title(const table *t, const table_profile *below, contrast c, source in) {
    enum { MANY = 2 };
    bytes first = row_field(&t->row, 0), next;
    if (below->rows == 0) return false;
    if (t->row.filled < 2)
        return (below->lone_rows < MANY || c.word_above_numbers) &&
               (!recurs(t, below) || text_is_integer(first));
    if (t->delimiter != ' ' || recurs(t, below) || text_is_numeric(first) ||
        (below->widths == 1 && below->width == t->row.count) || lacks_index(c, below))
        return false;
    return (source_next_line(&in, &next) && !text_trim(next).size) ||
           (is_sentence(t, below) && column_is_numeric(&below->columns[0]) &&
            column_is_numeric(&below->columns[1]) && !text_is_numeric(row_field(&t->row, 2)));
}

/* A row of words may be a title just because a header follows it. */
static bool is_above_header(const table *t, source in) {
    table next = table_like(t);
    bool found = false;
    for (size_t i = 0; i < MOST_TITLE_ROWS && !found && table_next_row(&next, &in); i++)
        found = table_names_ends(&next.row, next.columns) == NAMES_CERTAIN;
    found &= t->row.filled != next.row.filled;
    row_free(&next.row);
    return found;
}

/* For a row that has no names of ends and is no title. */
static row_kind judge_by_contrast(const table *t, const table_profile *below, contrast c) {
    bool delimited = t->delimiter != ' ';
    if (below->rows == 0 || t->row.filled < 2) return ROW_EDGE;
    if (!t->row.fields[0].size && below->columns[0].filled)
        return column_is_numeric(&below->columns[0]) ? ROW_HEADER : ROW_GUESSED_HEADER;
    if (c.counts_columns && (c.number_above_words || lacks_index(c, below))) return ROW_HEADER;
    if (c.counts_columns && delimited && c.starts_file) return ROW_DOUBTFUL_EDGE;
    if (c.has_data)
        return c.word_above_numbers && !c.familiar && !recurs(t, below) ? ROW_DOUBTFUL_EDGE
                                                                        : ROW_EDGE;
    if (c.measure_above_numbers || lacks_index(c, below)) return ROW_HEADER;
    if (c.familiar) return ROW_EDGE;
    if (below->rows >= 2 && c.word_above_numbers) return ROW_HEADER;
    if (below->rows >= 2 && c.names == NAMES_TWINS && delimited) return ROW_GUESSED_HEADER;
    bool letters = t->row.fields[0].size == 1 && below->columns[0].distinct == below->rows;
    return letters && !delimited && !c.word_above_numbers ? ROW_EDGE : ROW_DOUBTFUL_EDGE;
}

static row_kind classify(const table *t, const table_profile *below, contrast c, source in) {
    if (t->row.filled >= 2 && !is_sentence(t, below)) {
        if (c.names == NAMES_CERTAIN && (t->delimiter != ' ' || !recurs(t, below)))
            return ROW_HEADER;
        if (table_is_rule(in.rest)) return ROW_HEADER;
        if (c.names == NAMES_LIKELY && below->rows && !c.familiar)
            return c.word_above_numbers ? ROW_HEADER : ROW_GUESSED_HEADER;
    }
    if (is_title(t, below, c, in)) return ROW_TITLE;
    row_kind kind = judge_by_contrast(t, below, c);
    return kind < ROW_TITLE && is_above_header(t, in) ? ROW_TITLE : kind;
}

/* ---- Taking it ---- */

static void announce(const table *t, const reading *r, row_kind kind) {
    bytes first = row_field(&t->row, !t->row.fields[0].size);
    bool one_word =
        t->row.filled == 1 && !memchr(first.data, ' ', first.size) && !text_is_numeric(first);
    const char *verdict =
        kind == ROW_DOUBTFUL_EDGE    ? "an edge; if it names the columns, pass --header yes"
        : kind == ROW_GUESSED_HEADER ? "a header; if it is an edge, pass --header no"
        : kind != ROW_TITLE          ? NULL
        : t->row.filled == 1         ? "a title; if it is a vertex, move it below the first edge"
                                     : "a title; if it is an edge, pass --header no";
    if (verdict)
        builder_note(r->out, "%-9s the line that starts with %s was taken for %s",
                     kind == ROW_TITLE && !one_word && (t->row.filled > 1 || t->row.count == 1)
                         ? "note"
                         : "warning",
                     text_quote(first).text, verdict);
}

/* Numbers under a short header could be a row index and two ends, or two ends and a weight. */
static void warn_if_short(const table *t, const reading *r, const table_profile *below,
                          contrast c) {
    const column_profile *columns = below->columns;
    if (!c.is_short || r->options->columns || !column_is_numeric(&columns[0]) ||
        !column_is_numeric(&columns[1]))
        return;
    if (t->shift && !c.is_indented_or_quoted)
        builder_note(r->out, "warning   the header is one field short, so column 1 was taken for "
                             "a row index; --columns with two numbers overrides that");
    if (!t->shift && columns[2].wholes == columns[2].filled &&
        (c.is_indented_or_quoted || columns[0].distinct == below->rows))
        builder_note(r->out, "warning   the header is one field short; if column 1 is a row "
                             "index, pass --columns 2,3");
}

/* Rows that are wider than the header have a stray delimiter, unless most end in a number. */
static void take_header(table *t, const reading *r, const table_profile *below, contrast c) {
    t->header = t->row;
    t->row = (row){0};
    t->shift = lacks_index(c, below);
    t->hash_labels = t->delimiter != ' ';
    warn_if_short(t, r, below, c);
    size_t width = t->header.count + t->shift;
    if (t->delimiter != ' ' && !r->options->columns && width < ROW_MAX_FIELDS &&
        !(below->width > width && below->columns[width].numbers))
        t->most_fields = width;
}

static void find_by_content(table *t, const reading *r) {
    source in = *r->in;
    row_kind kind = ROW_TITLE;
    for (size_t i = 0; i < MOST_TITLE_ROWS && kind == ROW_TITLE && table_next_row(t, &in); i++) {
        table_profile below = table_profile_rows(t, in);
        contrast c = compare(t, &below, &in);
        kind = classify(t, &below, c, in);
        if (kind != ROW_TITLE && r->options->header == HEADER_YES) kind = ROW_HEADER;
        announce(t, r, kind);
        if (kind >= ROW_TITLE) *r->in = in;
        if (kind > ROW_TITLE) take_header(t, r, &below, c);
        table_profile_free(&below);
    }
}

static bool find_by_names(table *t, const reading *r, const bytes names[2]) {
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, r->in); i++) {
        unsigned found = 0;
        for (size_t column = 0; column < row_kept(&t->row); column++)
            for (size_t end = 0; end < 2; end++)
                if (text_equal(t->row.fields[column], names[end]))
                    t->columns[end] = column, found |= 1U << end;
        if (found != 3) continue;
        table_profile below = table_profile_rows(t, *r->in);
        take_header(t, r, &below, compare(t, &below, r->in));
        table_profile_free(&below);
        t->columns[0] += t->shift, t->columns[1] += t->shift;
        return true;
    }
    return error_set(r->in->err, "%s has no header with the columns %s and %s", r->in->name,
                     text_quote(names[0]).text, text_quote(names[1]).text);
}

/* A header may be the last comment above the rows, as in "# id source target". */
static void find_in_comment(table *t, source in) {
    source comment = in;
    bytes line;
    table top = table_like(t);
    size_t ends[2];
    comment.rest.size = 0;
    while (source_next_content(&in, "", &line) && strchr("#%", line.data[0]))
        comment.rest = text_trim(text_after(line, 1));
    if (row_read(&top.row, &comment, t->delimiter) && top.row.count == t->row.count &&
        table_names_ends(&top.row, ends) >= NAMES_LIKELY && ends[0] + ends[1] > 1) {
        memcpy(t->columns, ends, sizeof ends);
        t->ends_are_known = true;
    }
    row_free(&top.row);
}

bool table_find_header(table *t, const reading *r) {
    bytes rest = text_view(r->options->columns ? r->options->columns : "1,2");
    bytes first = text_trim(text_next_field(&rest, ',')), names[2] = {first, text_trim(rest)};
    uint64_t numbers[2];
    bool numbered = text_to_number(names[0], &numbers[0]) && text_to_number(names[1], &numbers[1]);
    if (!names[0].size || !names[1].size || text_equal(names[0], names[1]) ||
        (numbered && !(numbers[0] && numbers[1])))
        return error_set(
            r->in->err,
            "--columns takes two names, or two numbers from 1, with a comma between them");
    t->ends_are_known |= r->options->columns != NULL;
    if (!numbered) return find_by_names(t, r, names);
    t->columns[0] = numbers[0] - 1, t->columns[1] = numbers[1] - 1;
    if (r->options->header != HEADER_NO) find_by_content(t, r);
    size_t ends[2];
    if (!t->ends_are_known && !t->header.count) find_in_comment(t, *r->in);
    if (t->ends_are_known || table_names_ends(&t->header, ends) != NAMES_CERTAIN) return true;
    t->columns[0] = ends[0] + t->shift, t->columns[1] = ends[1] + t->shift;
    t->ends_are_known = true;
    return true;
}
