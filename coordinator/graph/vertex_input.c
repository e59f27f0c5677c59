#include "graph/vertex_input.h"

#include "support/memory.h"
#include "text/csv.h"
#include "text/escape.h"
#include "text/row.h"

typedef struct {
    graph *graph;
    source in;
    char delimiter;
    row row;
    buffer plain; /* A field without its escapes. */
} input_file;

static char find_delimiter(source in) {
    bytes line = text_view("");
    source start = in;
    if (!source_next_content(&in, "#%", &line)) source_next_content(&start, "", &line);
    for (const char *c = "\t,;"; *c; c++)
        if (memchr(line.data, *c, line.size)) return *c;
    return ' ';
}

/* As in a result, a row with tabs has no quotes, and its spaces count. */
static bool next_row(input_file *f) {
    bytes line;
    if (f->delimiter != '\t') return row_read(&f->row, &f->in, f->delimiter);
    if (!source_next_line(&f->in, &line)) return false;
    f->row.filled = text_trim(line).size > 0;
    for (f->row.count = 0; line.size && f->row.count < ROW_MAX_FIELDS;)
        f->row.fields[f->row.count++] = text_next_field(&line, '\t');
    return true;
}

static bytes plain_field(input_file *f, size_t index) {
    bytes field = row_field(&f->row, index);
    escape_undo(f->delimiter == ',' ? csv_unguard(field) : field, &f->plain);
    return buffer_view(&f->plain);
}

static bool take_input(input_file *f, uint32_t v) {
    graph_inputs *inputs = &f->graph->inputs;
    quoted name = graph_name(f->graph, v);
    if (f->row.unclosed) return source_fail(&f->in, "a quote is not closed");
    if (inputs->lines[v])
        return source_fail(&f->in, "vertex %s is given twice: line %u has it too", name.text,
                           inputs->lines[v]);
    if (f->row.count > 2)
        return source_fail(&f->in, "a row has two columns, the vertex and its input: put text "
                                   "that holds the delimiter in quotes, or use tabs");
    bytes value = plain_field(f, 1);
    if (!value.size) return source_fail(&f->in, "the input of vertex %s is missing", name.text);
    inputs->lines[v] = source_line(&f->in);
    inputs->offsets[v] = inputs->text.size;
    buffer_append(&inputs->text, value.data, value.size);
    buffer_append(&inputs->text, "", 1);
    return true;
}

/* "vertex value" is the header of a result, even if some vertex has the label "vertex". */
static bool is_header(const row *first, bool names_a_vertex) {
    return names_a_vertex
               ? text_is(row_field(first, 0), "vertex") && text_is(row_field(first, 1), "value")
               : text_is_among(row_field(first, 0), "vertex node id label name");
}

static bool read_rows(input_file *f) {
    for (bool first = true; next_row(f);) {
        if (!f->row.filled) continue;
        bytes label = plain_field(f, 0);
        uint32_t v = graph_find_vertex(f->graph, label);
        if (v == GRAPH_NONE && (text_starts(label, "#") || text_starts(label, "%"))) continue;
        bool skipped = first && is_header(&f->row, v != GRAPH_NONE);
        first = false;
        if (skipped) continue;
        if (v == GRAPH_NONE)
            return source_fail(
                &f->in, "the graph has no vertex %s%s", text_quote(label).text,
                f->graph->has_sides ? ": under --bipartite a label starts with L/ or R/" : "");
        if (!take_input(f, v)) return false;
    }
    return true;
}

bool vertex_input_read(const char *path, graph *g, error *err) {
    input_file f = {g};
    if (!source_open(&f.in, path, NULL, err)) return false;
    f.delimiter = find_delimiter(f.in);
    buffer_reserve(&f.plain, 1);
    g->inputs = (graph_inputs){f.in.name, memory_zeroed(g->vertex_count, sizeof(uint32_t)),
                               memory_zeroed(g->vertex_count, sizeof(size_t))};
    bool read = read_rows(&f);
    row_free(&f.row);
    buffer_free(&f.plain);
    source_close(&f.in);
    return read;
}
