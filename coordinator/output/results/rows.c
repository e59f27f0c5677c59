#include "output/results/rows.h"

const char *result_attribute(answer_shape shape) {
    return shape == SHAPE_ORIENTATION ? NULL
           : shape == SHAPE_COLORS    ? "color"
           : shape == SHAPE_PARTS     ? "part"
                                      : "value";
}

bool result_columns_are_sides(const graph *g, answer_shape shape) {
    return g->has_sides && shape != SHAPE_ORIENTATION && shape != SHAPE_VERTEX_VALUES;
}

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
    if (t->answer->shape != SHAPE_VERTEX_VALUES) graph_prefetch_labels(t->graph, index);
    return make_row(t, index, result_columns_are_sides(t->graph, t->answer->shape), row);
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
