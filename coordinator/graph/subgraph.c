#include "graph/subgraph.h"

#include <stdlib.h>

#include "graph/builder.h"
#include "graph/labels.h"
#include "support/memory.h"

/* Gives the number in the subgraph of each vertex that is kept. The caller frees the array. */
static uint32_t *add_vertices(builder *b, subgraph *s, const graph *whole, const bool *kept) {
    uint32_t *number = memory_zeroed(whole->vertex_count, sizeof *number);
    if (whole->ids) b->graph.ids = labels_create();
    for (uint32_t v = 0; v < whole->vertex_count; v++) {
        if (!kept[v]) continue;
        number[v] = labels_add(b->graph.labels, text_view(graph_label(whole, v)));
        s->vertex_in_whole[number[v]] = v;
        if (whole->ids) labels_add(b->graph.ids, text_view(labels_text(whole->ids, v)));
    }
    return number;
}

subgraph subgraph_induce(const graph *whole, const bool *kept) {
    subgraph s = {.vertex_in_whole = memory_zeroed(whole->vertex_count, sizeof(uint32_t)),
                  .edge_in_whole = memory_zeroed(whole->edge_count, sizeof(uint32_t))};
    builder b = builder_start();
    b.keeps_repeats = true;
    uint32_t *number = add_vertices(&b, &s, whole, kept);
    for (uint32_t edge = 0; edge < whole->edge_count; edge++) {
        graph_edge e = whole->edges[edge];
        if (!kept[e.source] || !kept[e.target]) continue;
        s.edge_in_whole[b.graph.edge_count] = edge;
        builder_edge(&b, number[e.source], number[e.target]);
        if (whole->weights) builder_weigh(&b, whole->weights[edge], 0);
    }
    free(number);
    s.graph = builder_finish(&b);
    s.graph.max_degree = whole->max_degree;
    s.graph.multiplicity = whole->multiplicity;
    s.graph.bipartite = whole->bipartite;
    return s;
}

void subgraph_free(subgraph *s) {
    graph_free(&s->graph);
    free(s->vertex_in_whole);
    free(s->edge_in_whole);
}
