#include "output/results/result.h"

#include <unistd.h>

#include "graph/labels.h"
#include "output/file.h"
#include "output/results/formats.h"
#include "support/memory.h"
#include "text/escape.h"

enum { TERMINAL_ROWS = 10 };

/* The last is the default. */
static const result_format *const formats[] = {&result_graphml, &result_dot, &result_json,
                                               &result_csv, &result_tsv};

const char *result_attribute(answer_shape shape) {
    return shape == SHAPE_ORIENTATION ? NULL
           : shape == SHAPE_COLORS    ? "color"
           : shape == SHAPE_PARTS     ? "part"
                                      : "value";
}

/* ---- Writing ---- */

bool result_row_at(const result_table *t, uint32_t index, result_row *row) {
    const answer *a = t->answer;
    bool decided = a->values[index] != ANSWER_UNDECIDED,
         by_vertex = a->shape == SHAPE_VERTEX_VALUES;
    graph_edge e = by_vertex ? (graph_edge){index, index} : answer_edge(t->graph, a, index);
    *row = (result_row){graph_label(t->graph, e.source),
                        by_vertex ? NULL : graph_label(t->graph, e.target), a->values[index],
                        decided && a->shape != SHAPE_ORIENTATION};
    return decided || a->shape != SHAPE_ORIENTATION;
}

void result_write_elements(FILE *out, const result_table *t,
                           void (*write)(FILE *out, const result_row *r)) {
    const graph *g = t->graph;
    bool by_vertex = t->answer->shape == SHAPE_VERTEX_VALUES;
    result_row r;
    for (uint32_t v = 0; !by_vertex && v < g->vertex_count; v++)
        write(out, &(result_row){graph_label(g, v)});
    for (uint32_t i = 0; i < t->rows; i++)
        if (result_row_at(t, i, &r)) write(out, &r);
    for (const graph_edge *e = g->edges; by_vertex && e < g->edges + g->edge_count; e++)
        write(out, &(result_row){graph_label(g, e->source), graph_label(g, e->target)});
}

bool result_write(const char *path, const graph *g, const answer *a, error *err) {
    result_table t = {g, a, answer_size(g, a)};
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) &&
           !(path && text_is_among(text_extension(path), formats[i]->extensions)))
        i++;
    if (!path && isatty(STDOUT_FILENO) && t.rows > TERMINAL_ROWS) t.rows = TERMINAL_ROWS;
    if (!file_write(path, formats[i]->write, &t, err)) return false;
    if (t.rows < answer_size(g, a))
        fprintf(stderr, "... and %s more rows; -o FILE keeps them\n",
                text_count(answer_size(g, a) - t.rows).text);
    return true;
}

/* ---- Reading ---- */

static void take_vertex(answer *a, verdict *v, bytes label, uint64_t value) {
    uint32_t u = graph_find_vertex(v->graph, label);
    if (u == GRAPH_NONE)
        verdict_blame(v, "vertex %s is not in the graph", text_quote(label).text);
    else if (a->values[u] != ANSWER_UNDECIDED)
        verdict_blame_vertex(v, u, DAMAGE_WRONG, "it is in the result twice");
    else
        a->values[u] = value;
}

static void take_edge(answer *a, verdict *v, bytes from, bytes to, uint64_t value) {
    const graph *g = v->graph;
    uint32_t x = graph_find_vertex(g, from), y = graph_find_vertex(g, to);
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

bool result_take(const result_reading *r, bytes from, bytes to, bytes text) {
    uint64_t value = ANSWER_UNDECIDED;
    if (text_trim(text).size && !text_to_number(text_trim(text), &value))
        return source_fail(r->in, "%s should be a whole number", text_quote(text).text);
    if (r->answer->shape == SHAPE_VERTEX_VALUES)
        take_vertex(r->answer, r->verdict, from, value);
    else
        take_edge(r->answer, r->verdict, from, to, value);
    return true;
}

bool result_take_escaped(const result_reading *r, bytes from, bytes to, bytes value) {
    buffer ends[2] = {{0}};
    escape_undo(from, &ends[0]);
    escape_undo(to, &ends[1]);
    bool taken = result_take(r, buffer_view(&ends[0]), buffer_view(&ends[1]), value);
    buffer_free(&ends[0]);
    buffer_free(&ends[1]);
    return taken;
}

static void take_from_graph(void *context, const graph *g, uint32_t from, uint32_t to,
                            bytes value) {
    const result_reading *r = context;
    if ((to == GRAPH_NONE) != (r->answer->shape == SHAPE_VERTEX_VALUES) || *r->in->err->text)
        return;
    result_take_escaped(r, text_view(graph_label(g, from)),
                        text_view(to == GRAPH_NONE ? "" : graph_label(g, to)), value);
}

bool result_read_as_graph(result_reading *r, const graph_format *format, const char *attribute) {
    builder out = builder_start();
    reading as_graph = {r->in, &out, &(read_options){0}, 0, take_from_graph, attribute, r};
    bool read = format->read(&as_graph) && !*r->in->err->text;
    if (read && out.graph.loops_dropped) verdict_blame(r->verdict, "the result has a loop");
    graph_free(&out.graph);
    return read;
}

bool result_read_source(source *in, answer *a, verdict *v) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) && !formats[i]->sniff(*in)) i++;
    return formats[i]->read(&(result_reading){in, a, v});
}

bool result_read(const char *path, answer *a, verdict *v, error *err) {
    source in;
    if (!source_open(&in, path, NULL, err)) return false;
    bool read = result_read_source(&in, a, v);
    source_close(&in);
    return read;
}
