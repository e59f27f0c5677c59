#include "graph/builder.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "graph/labels.h"
#include "support/error.h"
#include "support/memory.h"

builder builder_start(void) { return (builder){.graph.labels = labels_create()}; }

uint32_t builder_vertex(builder *b, bytes label) {
    if (b->muted) return 0;
    if (label.size == 0) b->refusal = "a label is empty";
    if (label.size > MAX_LABEL_BYTES) b->refusal = "a label is over the limit of 4,096 bytes";
    if (b->refusal) return 0;
    uint32_t v = labels_add(b->graph.labels, label);
    if (v >= MAX_VERTICES) b->refusal = "the graph is over the limit of 100,000,000 vertices";
    return v;
}

uint32_t builder_prefixed_vertex(builder *b, char prefix, bytes label) {
    if (!prefix || label.size > MAX_LABEL_BYTES) return builder_vertex(b, label);
    uint8_t whole[MAX_LABEL_BYTES + 1] = {(uint8_t)prefix};
    memcpy(whole + 1, label.data, label.size);
    return builder_vertex(b, (bytes){whole, label.size + 1});
}

uint32_t builder_numbered_vertex(builder *b, uint64_t number) {
    uint8_t digits[20], *first = digits + sizeof digits;
    do *--first = (uint8_t)('0' + number % 10);
    while (number /= 10);
    return builder_vertex(b, (bytes){first, (size_t)(digits + sizeof digits - first)});
}

void builder_edge(builder *b, uint32_t source, uint32_t target) {
    graph *g = &b->graph;
    if (g->edge_count == MAX_EDGES) b->refusal = "the graph is over the limit of 500,000,000 edges";
    if (b->refusal || b->muted) return;
    if (source == target) {
        g->loops_dropped++;
        return;
    }
    g->edges = memory_grow(g->edges, &b->edge_capacity, g->edge_count + 1, sizeof *g->edges);
    g->edges[g->edge_count++] = (graph_edge){source, target};
}

void builder_note(builder *b, const char *format, ...) {
    error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    if (b->muted) return;
    buffer_append(&b->graph.notes, note.text, strlen(note.text));
    buffer_append(&b->graph.notes, "\n", 1);
}

static void make_ports(graph *g) {
    uint32_t *first = g->first_port;
    memset(first, 0, ((size_t)g->vertex_count + 1) * sizeof *first);
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++) {
        first[e->source]++;
        first[e->target]++;
    }
    for (uint32_t v = 1; v <= g->vertex_count; v++) first[v] += first[v - 1];
    for (uint32_t edge = g->edge_count; edge-- > 0;) {
        graph_edge e = g->edges[edge];
        g->ports[--first[e.source]] = (graph_port){e.target, edge};
        g->ports[--first[e.target]] = (graph_port){e.source, edge};
    }
}

/* Marks each repeat of an edge by making it a loop. */
static void mark_repeats(graph *g) {
    uint32_t *last_seen_by = memory_zeroed(g->vertex_count, sizeof *last_seen_by);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
            graph_port p = g->ports[port];
            if (p.neighbor < v) continue;
            if (last_seen_by[p.neighbor] == v + 1) {
                g->edges[p.edge] = (graph_edge){v, v};
                g->repeats_merged++;
            }
            last_seen_by[p.neighbor] = v + 1;
        }
    }
    free(last_seen_by);
}

static void drop_repeats(graph *g) {
    uint32_t kept = 0;
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (g->edges[edge].source != g->edges[edge].target) g->edges[kept++] = g->edges[edge];
    g->edge_count = kept;
    make_ports(g);
}

graph builder_finish(builder *b) {
    graph g = b->graph;
    g.vertex_count = labels_count(g.labels);
    g.edges = memory_resize(g.edges, g.edge_count, sizeof *g.edges);
    g.first_port = memory_zeroed((size_t)g.vertex_count + 1, sizeof *g.first_port);
    g.ports = memory_zeroed(2 * (size_t)g.edge_count, sizeof *g.ports);
    make_ports(&g);
    mark_repeats(&g);
    if (g.repeats_merged) drop_repeats(&g);
    if (b->lists_edges_twice)
        g.repeats_merged =
            g.repeats_merged > g.edge_count ? (g.repeats_merged - g.edge_count) / 2 : 0;
    for (uint32_t v = 0; v < g.vertex_count; v++) {
        uint32_t degree = graph_degree(&g, v);
        if (degree > g.max_degree) g.max_degree = degree;
        if (degree < g.min_degree || v == 0) g.min_degree = degree;
    }
    return g;
}
