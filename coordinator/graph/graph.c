#include "graph/graph.h"

#include <stdlib.h>

#include "graph/labels.h"

const char *graph_label(const graph *g, uint32_t v) { return labels_text(g->labels, v); }

quoted graph_name(const graph *g, uint32_t v) { return text_quote(text_view(graph_label(g, v))); }

uint32_t graph_find_vertex(const graph *g, bytes label) { return labels_find(g->labels, label); }

uint32_t graph_find_edge(const graph *g, uint32_t u, uint32_t v) {
    uint32_t from = graph_degree(g, u) < graph_degree(g, v) ? u : v, to = u ^ v ^ from;
    for (uint32_t port = g->first_port[from]; port < g->first_port[from + 1]; port++)
        if (g->ports[port].neighbor == to) return g->ports[port].edge;
    return GRAPH_NONE;
}

void graph_free(graph *g) {
    free(g->edges);
    free(g->first_port);
    free(g->ports);
    labels_free(g->labels);
    buffer_free(&g->notes);
    *g = (graph){0};
}
