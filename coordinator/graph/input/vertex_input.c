/* The rows, comments and delimiters are those of a table of edges. But the labels are known here,
 * so the graph settles what a table of edges leaves to its profile: the delimiter is the one that
 * gives vertices, and a top row that names none is the header. */
#include "graph/input/vertex_input.h"

#include <ctype.h>

#include "graph/table/comment.h"
#include "graph/table/delimiter.h"
#include "graph/table/names.h"
#include "graph/table/profile.h"
#include "support/memory.h"
#include "support/number.h"
#include "text/csv.h"
#include "text/escape.h"

#define LABEL_NAMES "vertex node id label name"

enum { LABEL, VALUE };

typedef struct {
    graph *graph;
    source in;
    const char *wanted; /* The text of --input-column, or NULL. */
    bool holds_ids;     /* It is the file of --ids, which has no --input-column. */
    table table;        /* Its two columns are LABEL and VALUE. */
    buffer plain;       /* A field without its escapes. */
} input_file;

/* ---- Rows ---- */

static bytes plain_field(input_file *f, size_t column) {
    bytes field = row_field(&f->table.row, column);
    escape_undo(f->table.delimiter == ',' ? csv_unguard(field) : field, &f->plain);
    return buffer_view(&f->plain);
}

static uint32_t vertex_in(input_file *f, size_t column) {
    return graph_find_vertex(f->graph, plain_field(f, column));
}

static bool has_vertex(input_file *f, size_t column) { return vertex_in(f, column) != GRAPH_NONE; }

/* As in a result, a row with tabs has no quotes, and its spaces count. */
static bool read_as_result(table *t, source *in) {
    bytes line;
    if (t->delimiter != '\t') return row_read(&t->row, in, t->delimiter);
    if (!source_next_line(in, &line)) return false;
    t->row.unclosed = false;
    for (t->row.count = t->row.filled = 0; line.size && t->row.count < ROW_MAX_FIELDS;
         t->row.count++)
        t->row.filled += (t->row.fields[t->row.count] = text_next_field(&line, '\t')).size > 0;
    return true;
}

/* A row that starts with a vertex is no comment, whatever the label looks like. */
static bool next_row(input_file *f, source *in) {
    table *t = &f->table;
    for (source start = *in; read_as_result(t, in); start = *in) {
        if (has_vertex(f, 0)) return true;
        *in = start;
        if (!table_skip_comment(t, in) && row_read(&t->row, in, t->delimiter) && t->row.filled)
            return true;
    }
    return false;
}

static bool refuse_label(const input_file *f, bytes label) {
    return source_fail(&f->in, "the graph has no vertex %s%s", text_quote(label).text,
                       f->graph->has_sides ? ": under --bipartite a label starts with L/ or R/"
                                           : "");
}

/* ---- The layout ---- */

/* A label in column 1 counts for more than one in column 2, which may be a value. */
static size_t count_labels(input_file *f, char delimiter) {
    source in = f->in;
    size_t found = 0;
    f->table.delimiter = delimiter;
    for (size_t i = 0; i < 2 * (size_t)MOST_TITLE_ROWS && next_row(f, &in); i++)
        if (f->table.row.count > 1) found += has_vertex(f, 0) ? 2 : has_vertex(f, 1);
    return found;
}

static bool find_delimiter(input_file *f) {
    char best[2] = "";
    size_t most = 0;
    for (const char *c = "\t,;| "; *c; c++) {
        size_t found = count_labels(f, *c);
        if (found > most) most = found, best[0] = *c;
    }
    return table_find_delimiter(&f->table, &(reading){&f->in}, most ? best : "\t;,| ");
}

static bool is_title(input_file *f, const source *in) {
    const row *top = &f->table.row;
    return top->filled == 1 && top->fields[0].size && in->at[0] != '"' && !has_vertex(f, 0) &&
           !text_is_among(top->fields[0], LABEL_NAMES);
}

static bool is_header(input_file *f) {
    const row *top = &f->table.row;
    /* This is the header of a result, even if some vertex has the label "vertex". */
    if (text_is(top->fields[0], "vertex") && text_is(row_field(top, 1), "value")) return true;
    if (has_vertex(f, 0)) return false;
    if (table_names_an_index(top->fields[0]) || text_is_among(top->fields[0], LABEL_NAMES))
        return true;
    for (size_t i = 0; i < row_kept(top); i++)
        if (table_is_data(top->fields[i])) return false;
    return true;
}

/* A header of other words could also be a misspelt label and its input. Above numbers it is not. */
static bool check_header(input_file *f) {
    const table *t = &f->table;
    bytes name = table_name(t, t->columns[LABEL]);
    bool has_wanted = f->wanted && !text_is_integer(text_view(f->wanted));
    if (has_wanted || table_names_an_index(name) || table_is_called(name, LABEL_NAMES) ||
        table_is_data(table_end(t, VALUE)))
        return true;
    if (!t->row.filled) return refuse_label(f, name);
    graph_note(f->graph,
               "warning   %s:%u: the graph has no vertex %s, so this row was taken for the header",
               f->in.name, source_line(&f->in), text_quote(name).text);
    return true;
}

/* Leaves the source above the first vertex, and that vertex's row in the table. Rows of one field
 * above a header are titles. R's header is quoted, and has no field above the names of the rows. */
static void find_header(input_file *f) {
    table *t = &f->table;
    source next = f->in;
    bool found = next_row(f, &next);
    while (found && is_title(f, &next)) found = next_row(f, &next);
    if (!found || !is_header(f)) {
        source comments = next = f->in;
        if (next_row(f, &next)) table_take_comment(t, &comments, f->wanted, false);
        return;
    }
    t->header = t->row;
    t->row = (row){.keeps_brackets = true};
    t->has_header_row = true;
    f->in = next;
    t->shift = next_row(f, &next) && f->in.at[0] == '"' && t->row.count == t->header.count + 1;
}

/* The labels are in column 1, unless that has no name and a later one is called for them, or it
 * has no vertices and column 2 has. */
static size_t find_labels(input_file *f) {
    const table *t = &f->table;
    if (!t->header.count || t->row.count < 3) return 0;
    if (has_vertex(f, 0) && !table_names_an_index(table_name(t, 0))) return 0;
    for (size_t i = 1; i < row_kept(&t->row); i++) {
        bool is_wanted = f->wanted && text_is(table_name(t, i), f->wanted);
        if (!is_wanted && table_is_called(table_name(t, i), LABEL_NAMES) && has_vertex(f, i))
            return i;
    }
    return !has_vertex(f, 0) && has_vertex(f, 1);
}

static bool refuse_column(const input_file *f) {
    const table *t = &f->table;
    source_fail(&f->in, "--input-column %s is no column of inputs. Give a number from 1",
                f->wanted);
    for (size_t i = 0; i < row_kept(&t->header); i++)
        error_append(f->in.err, "%s %s",
                     i ? "," : ", or a name:", text_quote(t->header.fields[i]).text);
    return false;
}

static bool find_columns(input_file *f) {
    table *t = &f->table;
    uint64_t number = 0;
    t->columns[LABEL] = find_labels(f);
    t->columns[VALUE] = t->columns[LABEL] + 1;
    if (!f->wanted) return true;
    bool numbered = text_to_number(text_view(f->wanted), &number);
    for (size_t i = 0; !numbered && !number && i < row_kept(&t->header); i++)
        if (text_is(t->header.fields[i], f->wanted)) number = i + t->shift + 1;
    t->columns[VALUE] = number - 1;
    return (number && t->columns[VALUE] != t->columns[LABEL]) || refuse_column(f);
}

/* ---- The inputs ---- */

/* A row that is too wide has other columns to choose from, or a stray delimiter. */
static bool check_width(const input_file *f) {
    const table *t = &f->table;
    size_t width = !f->wanted        ? t->columns[VALUE] + 1
                   : t->header.count ? t->header.count + t->shift
                                     : SIZE_MAX;
    size_t count = t->row.count;
    while (count > width && !row_field(&t->row, count - 1).size) count--;
    if (f->wanted)
        return count <= width || source_fail(&f->in, "this row has more columns than the header: "
                                                     "put text that holds the delimiter in quotes");
    if (count <= width && t->columns[LABEL] < 2) return true;
    if (f->holds_ids) return source_fail(&f->in, "a row has two columns, the vertex and its ID");
    return source_fail(&f->in,
                       "a row has two columns, the vertex and its input: choose among more with "
                       "--input-column, or put text that holds the delimiter in quotes");
}

static bool take_input(input_file *f) {
    graph_inputs *inputs = &f->graph->inputs;
    const table *t = &f->table;
    uint32_t v = vertex_in(f, t->columns[LABEL]);
    if (v == GRAPH_NONE) return refuse_label(f, buffer_view(&f->plain));
    quoted name = graph_name(f->graph, v);
    if (t->row.unclosed) return source_fail(&f->in, "a quote is not closed");
    if (inputs->lines[v])
        return source_fail(&f->in, "vertex %s is given twice: line %u has it too", name.text,
                           inputs->lines[v]);
    if (!check_width(f)) return false;
    bytes value = plain_field(f, t->columns[VALUE]);
    if (!value.size)
        return source_fail(&f->in, "the %s of vertex %s is missing", f->holds_ids ? "ID" : "input",
                           name.text);
    inputs->lines[v] = source_line(&f->in);
    inputs->offsets[v] = inputs->text.size;
    buffer_append(&inputs->text, value.data, value.size);
    buffer_append(&inputs->text, "", 1);
    return true;
}

/* Warns of an input such as 1,5 or 1 000, which is meant as a number but is text to a program. */
static void check_numbers(graph *g) {
    size_t numbers = 0, others = 0;
    uint32_t odd = GRAPH_NONE;
    const char *odd_text = "";
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        if (!g->inputs.lines[v]) continue;
        const char *text = (const char *)g->inputs.text.data + g->inputs.offsets[v];
        bool is_number = number_parse_real(text, &(double){0});
        bool has_comma = strchr(text, ',') && text_is_numeric(text_view(text));
        *(is_number || has_comma ? &numbers : &others) += 1;
        if (!is_number && odd == GRAPH_NONE && isdigit((uint8_t)text[strspn(text, "+-")]))
            odd = v, odd_text = text;
    }
    if (odd != GRAPH_NONE && numbers > others)
        graph_note(g,
                   "warning   %s:%u: the input %s reaches the program as text; if it is a number, "
                   "write it like 1234.5",
                   g->inputs.file_name, g->inputs.lines[odd], text_quote(text_view(odd_text)).text);
}

static bool read_rows(input_file *f) {
    if (!find_delimiter(f)) return false;
    find_header(f);
    if (!find_columns(f) || (f->table.has_header_row && !check_header(f))) return false;
    while (next_row(f, &f->in))
        if (!take_input(f)) return false;
    check_numbers(f->graph);
    return true;
}

static bool read_file(const char *path, input_file f, error *err) {
    graph *g = f.graph;
    f.table.row.keeps_brackets = true;
    if (!source_open(&f.in, path, NULL, NULL, err)) return false;
    buffer_reserve(&f.plain, 1);
    g->inputs = (graph_inputs){f.in.name, memory_zeroed(g->vertex_count, sizeof(uint32_t)),
                               memory_zeroed(g->vertex_count, sizeof(size_t))};
    bool read = read_rows(&f);
    row_free(&f.table.row);
    row_free(&f.table.header);
    buffer_free(&f.plain);
    source_close(&f.in);
    return read;
}

bool vertex_input_read(const char *path, const char *column, graph *g, error *err) {
    return read_file(path, (input_file){g, .wanted = column}, err);
}

bool vertex_input_read_ids(const char *path, graph *g, error *err) {
    return read_file(path, (input_file){g, .holds_ids = true}, err);
}

word_list vertex_input_split(const char *list) {
    word_list values = {0};
    buffer plain = {0};
    buffer_reserve(&plain, 1);
    for (bytes rest = text_view(list); rest.size;) {
        escape_undo(text_trim(text_next_field(&rest, ',')), &plain);
        word_list_add_copy(&values, buffer_view(&plain));
    }
    buffer_free(&plain);
    return values;
}

void vertex_input_assign(graph *g, const char *name, const word_list *values,
                         const uint32_t *choices) {
    graph_inputs *inputs = &g->inputs;
    *inputs = (graph_inputs){name, memory_zeroed(g->vertex_count, sizeof(uint32_t)),
                             memory_zeroed(g->vertex_count, sizeof(size_t))};
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        const char *text = values->items[choices ? choices[v] : v];
        inputs->lines[v] = v + 1;
        inputs->offsets[v] = inputs->text.size;
        buffer_append(&inputs->text, text, strlen(text) + 1);
    }
}

bool vertex_input_take_list(const char *option, const char *list, graph *g, error *err) {
    word_list values = vertex_input_split(list);
    bool fits = values.count == g->vertex_count;
    if (fits)
        vertex_input_assign(g, option, &values, NULL);
    else
        error_set(err, "%s has %zu values, and needs one for each of the %s vertices", option,
                  values.count, text_count(g->vertex_count).text);
    word_list_free(&values);
    return fits;
}
