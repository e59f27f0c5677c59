#include "output/results/result.h"

#include <stdlib.h>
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

/* Whether each row of a table has a vertex of the left side first, and then one of the right. */
static bool columns_are_sides(const graph *g, answer_shape shape) {
    return g->has_sides && shape != SHAPE_ORIENTATION && shape != SHAPE_VERTEX_VALUES;
}

/* ---- Writing ---- */

static bool make_row(const result_table *t, uint32_t index, bool bare_labels, result_row *row) {
    const char *(*label)(const graph *, uint32_t) = bare_labels ? graph_bare_label : graph_label;
    const answer *a = t->answer;
    bool decided = a->values[index] != ANSWER_UNDECIDED,
         by_vertex = a->shape == SHAPE_VERTEX_VALUES;
    graph_edge e = by_vertex ? (graph_edge){index, index} : answer_edge(t->graph, a, index);
    *row = (result_row){label(t->graph, e.source), by_vertex ? NULL : label(t->graph, e.target),
                        a->values[index], decided && a->shape != SHAPE_ORIENTATION};
    return decided || a->shape != SHAPE_ORIENTATION;
}

bool result_row_at(const result_table *t, uint32_t index, result_row *row) {
    return make_row(t, index, columns_are_sides(t->graph, t->answer->shape), row);
}

void result_write_elements(FILE *out, const result_table *t,
                           void (*write)(FILE *out, const result_row *r)) {
    const graph *g = t->graph;
    bool by_vertex = t->answer->shape == SHAPE_VERTEX_VALUES;
    result_row r;
    for (uint32_t v = 0; !by_vertex && v < g->vertex_count; v++)
        write(out, &(result_row){graph_label(g, v)});
    for (uint32_t i = 0; i < t->rows; i++)
        if (make_row(t, i, false, &r)) write(out, &r);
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

static uint32_t find_end(const result_reading *r, graph_side side, bytes label) {
    const graph *g = r->verdict->graph;
    return r->bare_labels ? graph_find_on_side(g, side, label) : graph_find_vertex(g, label);
}

static bool joins(graph_edge e, uint32_t x, uint32_t y) {
    return (e.source == x && e.target == y) || (e.source == y && e.target == x);
}

/* The first edge between x and y that has had no row, or GRAPH_NONE if they have no edge. If all
 * have had one, it sets `*spare` and gives the last. */
static uint32_t claim_edge(result_progress *p, const graph *g, uint32_t x, uint32_t y,
                           bool *spare) {
    if (x == GRAPH_NONE || y == GRAPH_NONE) return GRAPH_NONE;
    bool expected = p->expected_edge < g->edge_count && joins(g->edges[p->expected_edge], x, y);
    uint32_t edge = expected ? p->expected_edge : graph_find_edge(g, x, y);
    if (edge == GRAPH_NONE) return edge;
    if (g->copies) {
        uint32_t first = g->copies[edge].first, *last_after = &p->last_copy_after[first];
        edge = *last_after ? g->copies[*last_after - 1].next : first;
        if ((*spare = edge == GRAPH_NONE)) return *last_after - 1;
        *last_after = edge + 1;
    }
    p->expected_edge = edge + 1;
    return edge;
}

static void take_edge(const result_reading *r, bytes from, bytes to, uint64_t value) {
    answer *a = r->answer;
    verdict *v = r->verdict;
    const graph *g = v->graph;
    bool spare = false;
    uint32_t x = find_end(r, SIDE_LEFT, from), y = find_end(r, SIDE_RIGHT, to);
    uint32_t edge = claim_edge(r->progress, g, x, y, &spare);
    if (edge == GRAPH_NONE)
        verdict_blame(v, "edge %s - %s is not in the graph", text_quote(from).text,
                      text_quote(to).text);
    else if (spare || a->values[edge] != ANSWER_UNDECIDED)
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
        take_edge(r, from, to, value);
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
    r->bare_labels = false;
    reading as_graph = {r->in, &out, &(read_options){0}, 0, take_from_graph, attribute, r};
    bool read = format->read(&as_graph) && !*r->in->err->text;
    if (read && out.graph.loops_dropped) verdict_blame(r->verdict, "the result has a loop");
    graph_free(&out.graph);
    return read;
}

bool result_read_source(source *in, answer *a, verdict *v) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) && !formats[i]->sniff(*in)) i++;
    const graph *g = v->graph;
    result_progress progress = {memory_zeroed(g->copies ? g->edge_count : 0, sizeof(uint32_t))};
    bool read =
        formats[i]->read(&(result_reading){in, a, v, &progress, columns_are_sides(g, a->shape)});
    free(progress.last_copy_after);
    return read;
}

bool result_read(const char *path, answer *a, verdict *v, error *err) {
    source in;
    if (!source_open(&in, path, NULL, err)) return false;
    bool read = result_read_source(&in, a, v);
    source_close(&in);
    return read;
}
