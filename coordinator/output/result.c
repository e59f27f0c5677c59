#include "output/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "output/file.h"
#include "text/escape.h"
#include "text/source.h"

enum { TERMINAL_ROWS = 10 };

static const char *const headers[] = {
    [SHAPE_COLORS] = "source\ttarget\tcolor", [SHAPE_PARTS] = "source\ttarget\tpart",
    [SHAPE_ORIENTATION] = "source\ttarget",   [SHAPE_EDGE_VALUES] = "source\ttarget\tvalue",
    [SHAPE_VERTEX_VALUES] = "vertex\tvalue",
};

/* ---- Writing ---- */

typedef struct {
    const graph *graph;
    const answer *answer;
    uint32_t rows;
} table;

static void write_label(FILE *out, const graph *g, uint32_t v) {
    escape_write(out, graph_label(g, v), NULL);
}

/* An undecided value is left empty. An undecided direction has no row. */
static void write_row(FILE *out, const graph *g, const answer *a, uint32_t row) {
    bool decided = a->values[row] != ANSWER_UNDECIDED;
    if (a->shape == SHAPE_ORIENTATION && !decided) return;
    if (a->shape == SHAPE_VERTEX_VALUES) {
        write_label(out, g, row);
    } else {
        write_label(out, g, answer_edge(g, a, row).source);
        putc('\t', out);
        write_label(out, g, answer_edge(g, a, row).target);
    }
    if (a->shape != SHAPE_ORIENTATION) fprintf(out, decided ? "\t%" PRIu64 : "\t", a->values[row]);
    putc('\n', out);
}

static void write_table(FILE *out, const void *context) {
    const table *t = context;
    uint32_t hidden = answer_size(t->graph, t->answer) - t->rows;
    fprintf(out, "%s\n", headers[t->answer->shape]);
    for (uint32_t row = 0; row < t->rows; row++) write_row(out, t->graph, t->answer, row);
    if (hidden) fprintf(out, "... and %s more rows; -o FILE keeps them\n", text_count(hidden).text);
}

bool result_write(const char *path, const graph *g, const answer *a, error *err) {
    table t = {g, a, answer_size(g, a)};
    if (!path && isatty(STDOUT_FILENO) && t.rows > TERMINAL_ROWS) t.rows = TERMINAL_ROWS;
    return file_write(path, write_table, &t, err);
}

/* ---- Reading ---- */

static uint32_t find_vertex(const graph *g, bytes field) {
    buffer label = {0};
    escape_undo(field, &label);
    uint32_t v = graph_find_vertex(g, buffer_view(&label));
    buffer_free(&label);
    return v;
}

static void take_vertex(answer *a, verdict *v, bytes label, uint64_t value) {
    uint32_t u = find_vertex(v->graph, label);
    if (u == GRAPH_NONE)
        verdict_blame(v, "vertex %s is not in the graph", text_quote(label).text);
    else if (a->values[u] != ANSWER_UNDECIDED)
        verdict_blame_vertex(v, u, DAMAGE_WRONG, "it is in the result twice");
    else
        a->values[u] = value;
}

static void take_edge(answer *a, verdict *v, bytes from, bytes to, uint64_t value) {
    const graph *g = v->graph;
    uint32_t x = find_vertex(g, from), y = find_vertex(g, to);
    uint32_t edge = x == GRAPH_NONE || y == GRAPH_NONE ? GRAPH_NONE : graph_find_edge(g, x, y);
    if (edge == GRAPH_NONE)
        verdict_blame(v, "edge %s - %s is not in the graph", text_quote(from).text,
                      text_quote(to).text);
    else if (a->values[edge] != ANSWER_UNDECIDED)
        verdict_blame_edge(v, edge, DAMAGE_WRONG, "it is in the result twice");
    else if (a->shape == SHAPE_ORIENTATION)
        a->values[edge] = g->edges[edge].source == x ? ANSWER_FORWARD : ANSWER_BACKWARD;
    else
        a->values[edge] = value;
}

static bool read_row(const source *in, bytes line, answer *a, verdict *v) {
    bool by_vertex = a->shape == SHAPE_VERTEX_VALUES;
    uint64_t value = ANSWER_UNDECIDED;
    if (!memchr(line.data, '\t', line.size))
        return source_fail(in, "the columns should be separated by tabs");
    bytes from = text_next_field(&line, '\t'), to = by_vertex ? from : text_next_field(&line, '\t');
    if (line.size && (a->shape == SHAPE_ORIENTATION || !text_to_number(line, &value)))
        return source_fail(in, "%s should be %s", text_quote(line).text,
                           a->shape == SHAPE_ORIENTATION ? "absent" : "a whole number");
    if (by_vertex)
        take_vertex(a, v, from, value);
    else
        take_edge(a, v, from, to, value);
    return true;
}

static bool read_table(source *in, answer *a, verdict *v) {
    bytes line;
    if (!source_next_line(in, &line) || !text_is(text_trim(line), headers[a->shape]))
        return source_fail(in, "a result for this problem starts with the header \"%s\"",
                           headers[a->shape]);
    while (source_next_line(in, &line))
        if (line.size && !read_row(in, line, a, v)) return false;
    return true;
}

bool result_read(const char *path, answer *a, verdict *v, error *err) {
    source in;
    if (!source_open(&in, path, err)) return false;
    bool read = read_table(&in, a, v);
    source_close(&in);
    return read;
}
