#include "graph/graph.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "graph/labels.h"
#include "support/error.h"

const char *graph_label(const graph *g, uint32_t v) { return labels_text(g->labels, v); }

const char *graph_bare_label(const graph *g, uint32_t v) {
    return graph_label(g, v) + (g->has_sides ? strlen(GRAPH_SIDE_PREFIX(SIDE_LEFT)) : 0);
}

uint32_t graph_copy_number(const graph *g, uint32_t edge) {
    if (!g->copies) return 0;
    graph_copy copy = g->copies[edge];
    return copy.first == edge && copy.next == GRAPH_NONE ? 0 : copy.number;
}

quoted graph_name(const graph *g, uint32_t v) { return text_quote(text_view(graph_label(g, v))); }

uint32_t graph_find_vertex(const graph *g, bytes label) {
    uint32_t v = labels_find(g->labels, label);
    return v == GRAPH_NONE && g->ids ? labels_find(g->ids, label) : v;
}

uint32_t graph_find_on_side(const graph *g, graph_side side, bytes bare_label) {
    buffer label = {0};
    buffer_append(&label, GRAPH_SIDE_PREFIX(side), strlen(GRAPH_SIDE_PREFIX(side)));
    buffer_append(&label, bare_label.data, bare_label.size);
    uint32_t v = graph_find_vertex(g, buffer_view(&label));
    buffer_free(&label);
    return v;
}

uint32_t graph_find_edge(const graph *g, uint32_t u, uint32_t v) {
    uint32_t from = graph_degree(g, u) < graph_degree(g, v) ? u : v, to = u ^ v ^ from;
    for (uint32_t port = g->first_port[from]; port < g->first_port[from + 1]; port++)
        if (g->ports[port].neighbor == to) return g->ports[port].edge;
    return GRAPH_NONE;
}

void graph_note(graph *g, const char *format, ...) {
    error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    buffer_append(&g->notes, note.text, strlen(note.text));
    buffer_append(&g->notes, "\n", 1);
}

void graph_free(graph *g) {
    free(g->edges);
    free(g->first_port);
    free(g->ports);
    free(g->copies);
    free(g->weights);
    free(g->inputs.lines);
    free(g->inputs.offsets);
    buffer_free(&g->inputs.text);
    labels_free(g->labels);
    labels_free(g->ids);
    buffer_free(&g->notes);
    *g = (graph){0};
}

void graph_prefetch_labels(const graph *g, uint32_t edge) {
    enum { AHEAD = 8 };
    if (g->edge_count - edge <= 2 * AHEAD) return;
    graph_edge soon = g->edges[edge + AHEAD], later = g->edges[edge + 2 * AHEAD];
    labels_prefetch_text(g->labels, soon.source, later.source);
    labels_prefetch_text(g->labels, soon.target, later.target);
}
