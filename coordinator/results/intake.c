#include "results/intake.h"

#include <stdlib.h>

#include "support/memory.h"
#include "text/escape.h"

/* pandas and spreadsheets may turn 3 into 3.0, or into 3,00. Other text is left as it is. */
static bytes without_decimals(bytes text) {
    size_t size = text.size;
    while (size && text.data[size - 1] == '0') size--;
    if (!size || size == text.size || !strchr(".,", text.data[size - 1])) return text;
    bytes whole = {text.data, size - 1};
    return text_is_integer(whole) ? whole : text;
}

static uint32_t find_exactly(const result_reading *r, graph_side side, bytes label) {
    const graph *g = r->verdict->graph;
    return r->bare_labels ? graph_find_on_side(g, side, label) : graph_find_vertex(g, label);
}

/* pandas and spreadsheets also drop the leading zeros of a label such as 007. */
static uint32_t find_as_number(const result_reading *r, graph_side side, bytes number) {
    uint8_t padded[20];
    uint32_t v = find_exactly(r, side, number);
    if (v != GRAPH_NONE || !text_is_integer(number)) return v;
    for (size_t zeros = 1; v == GRAPH_NONE && zeros + number.size <= sizeof padded; zeros++) {
        memset(padded, '0', zeros);
        memcpy(padded + zeros, number.data, number.size);
        v = find_exactly(r, side, (bytes){padded, zeros + number.size});
    }
    return v;
}

uint32_t result_find(const result_reading *r, graph_side side, bytes label) {
    uint32_t v = find_exactly(r, side, label);
    return v != GRAPH_NONE ? v : find_as_number(r, side, without_decimals(label));
}

static void take_vertex(const result_reading *r, bytes label, output_value value) {
    answer *a = r->answer;
    verdict *v = r->verdict;
    uint32_t u = result_find(r, SIDE_LEFT, label);
    if (u == GRAPH_NONE)
        verdict_blame(v, "vertex %s is not in the graph", text_quote(label).text);
    else if (a->values[u] != ANSWER_UNDECIDED)
        verdict_blame_vertex(v, u, DAMAGE_WRONG, "it is in the result twice");
    else
        answer_set(v->graph, a, u, value);
}

static bool joins(graph_edge e, uint32_t x, uint32_t y) {
    return (e.source == x && e.target == y) || (e.source == y && e.target == x);
}

/* Returns the edge that a row for x and y is about: the first of their parallel edges that has had
 * no row yet. If each has had one, it returns the last and sets `*surplus`. If x and y are not
 * adjacent, it returns GRAPH_NONE. */
static uint32_t edge_of_row(result_reading *r, const graph *g, uint32_t x, uint32_t y,
                            bool *is_repeat) {
    if (x == GRAPH_NONE || y == GRAPH_NONE) return GRAPH_NONE;
    bool expected = r->expected_edge < g->edge_count && joins(g->edges[r->expected_edge], x, y);
    uint32_t edge = expected ? r->expected_edge : graph_find_edge(g, x, y);
    if (edge == GRAPH_NONE) return edge;
    if (g->copies) {
        uint32_t first = g->copies[edge].first, *last_after = &r->last_copy_after[first];
        edge = *last_after ? g->copies[*last_after - 1].next : first;
        if ((*is_repeat = edge == GRAPH_NONE)) return *last_after - 1;
        *last_after = edge + 1;
    }
    r->expected_edge = edge + 1;
    return edge;
}

static void take_edge(result_reading *r, bytes from, bytes to, output_value value) {
    answer *a = r->answer;
    verdict *v = r->verdict;
    const graph *g = v->graph;
    bool is_repeat = false;
    uint32_t x = result_find(r, SIDE_LEFT, from), y = result_find(r, SIDE_RIGHT, to);
    uint32_t edge = edge_of_row(r, g, x, y, &is_repeat);
    if (edge == GRAPH_NONE)
        verdict_blame(v, "edge %s - %s is not in the graph", text_quote(from).text,
                      text_quote(to).text);
    else if (is_repeat || a->values[edge] != ANSWER_UNDECIDED)
        verdict_blame_edge(v, edge, DAMAGE_WRONG, "it is in the result twice");
    else if (a->shape == SHAPE_ORIENTATION)
        a->values[edge] = g->edges[edge].source == x ? ANSWER_FORWARD : ANSWER_BACKWARD;
    else
        answer_set(g, a, edge, value);
}

bool result_take(result_reading *r, bytes from, bytes to, bytes text) {
    output_value value = {.word = ANSWER_UNDECIDED};
    char *other = NULL;
    if (!r->answer->any_values) text = without_decimals(text_trim(text));
    if (text_trim(text).size && !text_to_number(text_trim(text), &value.word)) {
        if (!r->answer->any_values)
            return source_fail(r->in, "%s should be a whole number", text_quote(text).text);
        other = memory_format("%.*s", (int)text_trim(text).size, text_trim(text).data);
        value = value_parse(other);
    }
    if (r->answer->shape == SHAPE_VERTEX_VALUES)
        take_vertex(r, from, value);
    else
        take_edge(r, from, to, value);
    free(other);
    return true;
}

static bytes unescape(bytes label, buffer *scratch) {
    if (!escape_is_needed(label)) return label;
    escape_undo(label, scratch);
    return buffer_view(scratch);
}

bool result_take_escaped(result_reading *r, bytes from, bytes to, bytes value) {
    buffer ends[2] = {{0}};
    bool taken = result_take(r, unescape(from, &ends[0]), unescape(to, &ends[1]), value);
    buffer_free(&ends[0]);
    buffer_free(&ends[1]);
    return taken;
}

static void take_from_graph(void *context, const graph *g, uint32_t from, uint32_t to,
                            bytes value) {
    result_reading *r = context;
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
