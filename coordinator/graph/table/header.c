#include "graph/table/header.h"

#include <ctype.h>

#include "graph/labels.h"
#include "graph/table/comment.h"
#include "graph/table/names.h"
#include "graph/table/profile.h"

typedef enum { ROW_EDGE, ROW_TITLE, ROW_LIKELY_HEADER, ROW_HEADER } row_role;

/* How the top row compares with the rows below. */
typedef struct {
    bool recurs;          /* One of its ends is an end below. */
    bool resembles;       /* One of its ends is a word like an end below, as n7 is like n12. */
    bool has_known;       /* Some field comes again below, in any column. */
    bool has_data;        /* A field is a number or the like. */
    bool word_above_data; /* A word stands above a column that has none. */
    bool above_no_number; /* Some field stands above a column that has no number. */
    bool is_numbering;    /* The row is 0 1 ..., as pandas calls columns that have no names. */
    bool is_sentence;     /* The row has more words than each row below has fields. */
    bool is_short;        /* The row lacks a field, and column 1 could hold names of rows. */
    bool is_set_off;      /* The row is indented or quoted, as a short header of pandas or R is. */
    bool lacks_index;     /* The field that it lacks is the one above a row index. */
} comparison;

/* Whether column 1 could hold R's names of rows: it never repeats a value, and the rows are not
 * just two ends and a weight. */
static bool may_name_rows(const table_profile *p) {
    const column_profile *c = p->columns;
    bool weighted = !column_has_labels(&c[2]) || (column_has_words(c) && column_is_numeric(&c[2]));
    return (c[0].kind == KIND_INDEX || c[0].distinct == p->rows) && (p->width > 3 || !weighted);
}

/* "2 1 5" below "from to" may be an edge of a tree or a path, with its weight. So where column 3
 * has numbers, an index has to run from 0 or 1 without a gap, and column 2 must not run with it. */
static bool has_clear_index(const table_profile *p) {
    const column_profile *c = p->columns;
    bool counts_rows = c[0].steps + 1 == p->rows && c[0].last_number <= p->rows;
    return c[0].kind == KIND_INDEX &&
           (!column_is_numeric(&c[2]) || (counts_rows && c[1].steps < c[0].steps));
}

static comparison compare(const table *t, const table_profile *below, const source *next) {
    const row *top = &t->row;
    column_set ends = column_bit(t->columns[0]) | column_bit(t->columns[1]) | LONE_ROWS;
    comparison c = {.is_numbering = true, .is_set_off = strchr(" \t\"", next->at[0])};
    c.is_sentence = t->delimiter == ' ' && below->widths == 1 && below->width < top->count;
    c.is_short = top->count + 1 == below->width && may_name_rows(below);
    c.lacks_index = c.is_short && (c.is_set_off || has_clear_index(below));
    for (size_t end = 0; end < 2; end++) {
        c.recurs |= profile_has(below, table_end(t, end), ends);
        c.resembles |= profile_has_like(below, table_end(t, end), ends);
    }
    for (size_t i = 0; i < row_kept(top); i++) {
        const column_profile *column = profile_column(below, i);
        bool is_word = table_kind_of(top->fields[i]) == KIND_WORDS;
        c.has_known |= profile_has(below, top->fields[i], ALL_COLUMNS);
        c.has_data |= table_is_data(top->fields[i]);
        c.word_above_data |= is_word && column->filled && !column_has_words(column);
        c.above_no_number |=
            column->filled && !column_is_numeric(column) && column->kind != KIND_MIXED;
        c.is_numbering &= !top->fields[i].size || text_is(top->fields[i], text_number(i).text);
    }
    return c;
}

/* ---- The rules ---- */

/* "source" and "target" are labels only between spaces, and if they come again. Other names, such
 * as "u" and "v" or "gene1" and "gene2", count unless labels like them follow. */
static row_role judge_by_names(const table *t, const table_profile *below, comparison c) {
    named_ends names = table_names_ends(&t->row);
    if (c.is_sentence) return ROW_EDGE;
    if (names.evidence == NAMES_CERTAIN && (t->delimiter != ' ' || !c.recurs)) return ROW_HEADER;
    bool twins =
        names.evidence == NAMES_TWINS && !names.source && t->delimiter != ' ' && !c.has_data;
    if (!(names.evidence == NAMES_LIKELY || twins) || c.resembles || !below->rows) return ROW_EDGE;
    return c.word_above_data ? ROW_HEADER : ROW_LIKELY_HEADER;
}

/* A single field is a title or a count, unless it is a label below or starts a list of vertices.
 * Several words are a title only in a table with spaces: if an empty line follows them, or if they
 * are a sentence and the ends below are numbers. */
static bool is_title(const table *t, const table_profile *below, comparison c, source next) {
    bytes first = t->row.fields[0], line;
    if (t->row.filled == 1)
        return (!c.recurs || text_is_integer(first)) &&
               profile_shared(below, LONE_ROWS, ALL_COLUMNS) < 2;
    bool fits = below->width == t->row.count;
    if (t->delimiter != ' ' || fits || c.recurs || text_is_numeric(first)) return false;
    return (source_next_line(&next, &line) && !text_trim(line).size) ||
           (c.is_sentence && !(below->holding[KIND_WORDS] & (FIRST | SECOND)) &&
            !text_is_numeric(t->row.fields[2]));
}

/* The row cannot be an edge like the others: it has no source, or numbers where they have words, or
 * words where they have numbers. */
static bool cannot_be_edge(const table *t, const table_profile *below, comparison c) {
    if (!t->row.fields[0].size) return below->columns[0].filled;
    if (c.is_numbering) return (c.is_short && c.is_set_off) || c.above_no_number;
    return c.word_above_data && !c.has_data && !c.recurs && (below->rows > 1 || t->row.count > 2);
}

static row_role judge(const table *t, const table_profile *below, comparison c, source next) {
    if (t->given_names[0].size)
        return table_names_given_ends(t, &t->row).evidence ? ROW_HEADER : ROW_TITLE;
    if (t->row.filled > 1 && !c.is_sentence && table_is_ruled_line(next.rest)) return ROW_HEADER;
    row_role named = judge_by_names(t, below, c);
    if (named != ROW_EDGE || !below->rows) return named;
    if (is_title(t, below, c, next)) return ROW_TITLE;
    if (t->row.filled > 1 && cannot_be_edge(t, below, c)) return ROW_HEADER;
    size_t header_width = table_find_named_row(t, next);
    return header_width && header_width != t->row.filled ? ROW_TITLE : ROW_EDGE;
}

static int first_byte_class(bytes word) {
    return isdigit(word.data[0]) ? '0' : islower(word.data[0]) != 0;
}

/* Two words that never come again, above labels that do, are a header. One sign makes that likely
 * and two make it sure: many rows follow, or no label starts like the word above it. */
static row_role judge_by_absence(const table *t, size_t width, comparison c, source in) {
    bool recurs = false, alike = false;
    bool are_words = !c.has_data && table_end(t, 0).size > 2 && table_end(t, 1).size > 2;
    if (!are_words || c.has_known || t->row.count != width) return ROW_EDGE;
    table rest = table_like(t);
    labels *seen = labels_create();
    size_t rows = 0;
    for (size_t end = 0; end < 2; end++) labels_add(seen, table_end(t, end));
    for (; !recurs && table_next_row(&rest, &in); rows++)
        for (size_t end = 0; end < 2 && table_end(&rest, end).size; end++) {
            recurs |= labels_add(seen, table_end(&rest, end)) < 2;
            alike |= first_byte_class(table_end(&rest, end)) == first_byte_class(table_end(t, end));
        }
    bool labels_repeat = 3 * (size_t)labels_count(seen) <= 4 * rows + 6;
    labels_free(seen);
    row_free(&rest.row);
    int signs = recurs || !labels_repeat ? 0 : (rows >= ENOUGH_ROWS) + !alike;
    return signs == 2 ? ROW_HEADER : signs ? ROW_LIKELY_HEADER : ROW_EDGE;
}

/* ---- Doubts ---- */

/* Whether a top row 0 1 ... may be the names that pandas gives to columns. Half of all edge lists
 * with spaces start with 0 1, so there it takes one of these signs:
 *   - The row goes on with 2 3, or with a 2 above fractions.
 *   - No other row has vertex 0, although both columns repeat vertices, as no path or tree does.
 *   - No other row has vertex 0, 1 or 2. */
static bool may_be_from_pandas(const table *t, const table_profile *below, comparison c) {
    const column_profile *columns = below->columns;
    bool above_fractions = columns[2].kind == KIND_FRACTIONS;
    if (t->delimiter != ' ' || t->row.count > 3 || above_fractions) return true;
    bool repeats = columns[0].distinct + 1 < below->rows && columns[1].distinct + 1 < below->rows;
    return !profile_has(below, text_view("0"), FIRST | SECOND) &&
           (repeats || !(c.recurs || profile_has(below, text_view("2"), FIRST | SECOND)));
}

/* Gives the end of the warning about the top row, or NULL if its role is not in doubt. */
static const char *describe_doubt(const table *t, const reading *r, const table_profile *below,
                                  comparison c, row_role role) {
    if (role == ROW_LIKELY_HEADER) return "a header; if it is an edge, pass --header no";
    if (role != ROW_EDGE || !below->rows || t->row.filled < 2) return NULL;
    if (c.is_numbering && !r->preamble.exists && may_be_from_pandas(t, below, c))
        return "an edge; only if it names the columns 0, 1, ..., as pandas does by default, pass "
               "--header yes";
    bool strange = c.has_data ? c.word_above_data && !c.recurs : c.word_above_data || !c.resembles;
    return strange ? "an edge; if it names the columns, pass --header yes" : NULL;
}

/* ---- Taking the rows ---- */

static void take_header(table *t, const reading *r, const table_profile *below, comparison c) {
    row_free(&t->header);
    t->header = t->row;
    t->row = (row){0};
    t->has_header_row = true;
    t->shift = c.lacks_index;
    t->hash_labels = t->delimiter != ' ';
    if (!r->options->columns && c.is_short && !c.is_set_off &&
        column_is_whole(&below->columns[t->shift ? 2 : 0]))
        reading_warn(r, "the header is one field short, and column 1 was taken for %s",
                     t->shift ? "a row index; if it holds vertices, pass --columns 1,2"
                              : "vertices; if it is a row index, pass --columns 2,3");
}

/* Judges the row just read, and moves past it unless it is an edge. `next` stands below it. */
static row_role take_top_row(table *t, const reading *r, source next) {
    table_profile below = table_profile_rows(t, next);
    comparison c = compare(t, &below, &next);
    header_choice asked = r->options->header;
    bool by_names = t->given_names[0].size, judged = asked != HEADER_NO || by_names;
    row_role role = judged ? judge(t, &below, c, next) : ROW_EDGE;
    const char *doubt = judged ? describe_doubt(t, r, &below, c, role) : NULL;
    bool lacks_header = asked == HEADER_YES && role == ROW_EDGE && !doubt;
    bool named = role == (by_names ? ROW_TITLE : ROW_EDGE) &&
                 table_take_comment(t, r->in, r->options->weights, false);
    if (named || (lacks_header && table_take_comment(t, r->in, NULL, true))) {
        role = ROW_EDGE;
        if (doubt || !named)
            doubt = "an edge, below a comment as header; if it is the header, delete the comment";
    } else if (role != ROW_TITLE && asked == HEADER_YES) {
        role = ROW_HEADER;
        bool is_unsure = lacks_header && r->preamble.exists;
        doubt = is_unsure ? "the header; if it is an edge, leave out --header yes" : NULL;
    } else if (role == ROW_EDGE && doubt) {
        role = judge_by_absence(t, below.width, c, next);
        doubt = describe_doubt(t, r, &below, c, role);
    }
    t->top_label = text_quote(row_field(&t->row, !t->row.fields[0].size));
    t->top_doubt = doubt;
    if (role != ROW_EDGE) *r->in = next;
    if (role > ROW_TITLE) take_header(t, r, &below, c);
    table_profile_free(&below);
    return role;
}

/* A title of one field gets a warning unless a header follows, as it could be a lone vertex. */
void table_find_header(table *t, const reading *r) {
    source next = *r->in;
    quoted title = {""};
    bool has_one_field = false;
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(t, &next); i++) {
        if (take_top_row(t, r, next) != ROW_TITLE) break;
        if (i == 0) title = t->top_label;
        has_one_field |= t->row.filled == 1;
    }
    if (*title.text)
        builder_note(r->out,
                     "%-9s the line that starts with %s was taken for a title; if it is a vertex "
                     "or an edge, move it below the first edge",
                     has_one_field && !t->header.count ? "warning" : "note", title.text);
}
