#include "verify/rows.h"

const char *result_attribute(answer_shape shape) {
    return shape == SHAPE_ORIENTATION ? NULL
           : shape == SHAPE_COLORS    ? "color"
           : shape == SHAPE_PARTS     ? "part"
                                      : "value";
}

bool result_columns_are_sides(const graph *g, answer_shape shape) {
    return g->has_sides && shape != SHAPE_ORIENTATION && shape != SHAPE_VERTEX_VALUES;
}

const answer *result_part(const result_table *t, bool of_vertices) {
    if ((t->answer->shape == SHAPE_VERTEX_VALUES) == of_vertices) return t->answer;
    return t->beside && t->beside->values ? t->beside : NULL;
}

static bool make_row(const result_table *t, const answer *a, uint32_t index, bool bare_labels,
                     result_row *row) {
    const char *(*label)(const graph *, uint32_t) = bare_labels ? graph_bare_label : graph_label;
    bool decided = a->values[index] != ANSWER_UNDECIDED,
         by_vertex = a->shape == SHAPE_VERTEX_VALUES;
    graph_edge e = by_vertex ? (graph_edge){index, index} : answer_edge(t->graph, a, index);
    *row = (result_row){label(t->graph, e.source), by_vertex ? NULL : label(t->graph, e.target),
                        answer_value(a, index), decided && a->shape != SHAPE_ORIENTATION,
                        a != t->answer};
    return decided || a->shape != SHAPE_ORIENTATION;
}

bool result_row_at(const result_table *t, uint32_t index, result_row *row) {
    if (t->answer->shape != SHAPE_VERTEX_VALUES) graph_prefetch_labels(t->graph, index);
    return make_row(t, t->answer, index, result_columns_are_sides(t->graph, t->answer->shape), row);
}

void result_write_elements(FILE *out, const result_table *t,
                           void (*write)(FILE *out, const result_row *r)) {
    const graph *g = t->graph;
    const answer *vertices = result_part(t, true), *edges = result_part(t, false);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        result_row r = {graph_label(g, v)};
        if (!vertices || make_row(t, vertices, v, false, &r)) write(out, &r);
    }
    for (uint32_t i = 0; i < g->edge_count; i++) {
        result_row r = {graph_label(g, g->edges[i].source), graph_label(g, g->edges[i].target)};
        if (!edges || make_row(t, edges, i, false, &r)) write(out, &r);
    }
}
