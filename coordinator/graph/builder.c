#include "graph/builder.h"

#include <stdlib.h>

#include "graph/labels.h"
#include "graph/repeats.h"
#include "support/memory.h"

enum { BLOCK_VERTICES = 1 << 13 };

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

uint32_t builder_prefixed_vertex(builder *b, const char *prefix, bytes label) {
    if (label.size > MAX_LABEL_BYTES) return builder_vertex(b, label);
    uint8_t whole[MAX_LABEL_BYTES + 2];
    size_t size = 0;
    while (*prefix) whole[size++] = (uint8_t)*prefix++;
    memcpy(whole + size, label.data, label.size);
    return builder_vertex(b, (bytes){whole, size + label.size});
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

void builder_weigh(builder *b, double weight, uint32_t line) {
    graph *g = &b->graph;
    g->weights = memory_grow(g->weights, &b->weight_capacity, g->edge_count, sizeof *g->weights);
    b->weight_lines =
        memory_grow(b->weight_lines, &b->line_capacity, g->edge_count, sizeof *b->weight_lines);
    for (; b->weighed_count < g->edge_count; b->weighed_count++) {
        g->weights[b->weighed_count] = weight;
        b->weight_lines[b->weighed_count] = line;
    }
}

/* Turns counts into the places at which their ranges end. */
static void accumulate(uint32_t *counts, size_t size, uint32_t base) {
    for (size_t i = 0; i < size; i++) base = counts[i] += base;
}

/* The ports from `start` to `end` are those of one block, and `owners` says whose each is. */
static void sort_block(graph *g, uint32_t block, uint32_t start, uint32_t end,
                       const uint16_t *owners) {
    uint32_t base = block * BLOCK_VERTICES, *first = g->first_port + base;
    size_t size = g->vertex_count - base < BLOCK_VERTICES ? g->vertex_count - base : BLOCK_VERTICES;
    graph_port *copy = memory_resize(NULL, end - start, sizeof *copy);
    memcpy(copy, g->ports + start, (end - start) * sizeof *copy);
    memset(first, 0, size * sizeof *first);
    for (uint32_t port = start; port < end; port++) first[owners[port]]++;
    accumulate(first, size, start);
    for (uint32_t port = end; port-- > start;) g->ports[--first[owners[port]]] = copy[port - start];
    free(copy);
}

/* A counting sort by blocks of vertices and then one within each, so that both stay in the
 * cache. */
static void make_ports(graph *g) {
    uint32_t blocks = g->vertex_count / BLOCK_VERTICES + 1;
    uint32_t *first = memory_zeroed((size_t)blocks + 1, sizeof *first);
    uint16_t *owners = memory_zeroed(2 * (size_t)g->edge_count, sizeof *owners);
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++) {
        first[e->source / BLOCK_VERTICES]++;
        first[e->target / BLOCK_VERTICES]++;
    }
    accumulate(first, (size_t)blocks + 1, 0);
    for (uint32_t end = 2 * g->edge_count; end-- > 0;) {
        graph_edge e = g->edges[end / 2];
        uint32_t v = end % 2 ? e.target : e.source, place = --first[v / BLOCK_VERTICES];
        g->ports[place] = (graph_port){e.source ^ e.target ^ v, end / 2};
        owners[place] = v % BLOCK_VERTICES;
    }
    for (uint32_t block = 0; block < blocks; block++)
        sort_block(g, block, first[block], first[block + 1], owners);
    g->first_port[g->vertex_count] = 2 * g->edge_count;
    free(owners);
    free(first);
}

static void drop_marked(builder *b, graph *g) {
    uint32_t kept = 0, pair[2];
    if (g->weights && !repeats_merge_weights(g, b->keeps_repeats, b->merge, pair))
        b->conflict = (weight_conflict){g->edges[pair[0]],
                                        {g->weights[pair[0]], g->weights[pair[1]]},
                                        {b->weight_lines[pair[0]], b->weight_lines[pair[1]]}};
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        if (g->edges[edge].source == g->edges[edge].target) continue;
        if (g->weights) g->weights[kept] = g->weights[edge] / (b->halves_sums ? 2 : 1);
        g->edges[kept++] = g->edges[edge];
    }
    g->edge_count = kept;
    make_ports(g);
}

static void merge_repeats(builder *b, graph *g) {
    g->repeats_merged = repeats_mark_all(g);
    if (g->repeats_merged) drop_marked(b, g);
    if (b->lists_edges_twice)
        g->repeats_merged =
            g->repeats_merged > g->edge_count ? (g->repeats_merged - g->edge_count) / 2 : 0;
}

static void keep_repeats(builder *b, graph *g) {
    bool mirrors_are_one = b->lists_edges_twice || b->is_matrix;
    if (mirrors_are_one && repeats_mark_mirrors(g)) drop_marked(b, g);
    repeats_number(g);
    if (!mirrors_are_one && repeats_are_all_mirrors(g))
        builder_note(b, "warning   each edge is listed in both directions, and --keep-repeats "
                        "makes two edges of that");
}

/* Breadth first, puts each vertex on the other side than the one that found it. */
static bool is_bipartite(const graph *g) {
    enum { UNSEEN, ONE_SIDE, BOTH_SIDES = 3 };
    uint8_t *side = memory_zeroed(g->vertex_count, sizeof *side);
    uint32_t *queue = memory_zeroed(g->vertex_count, sizeof *queue);
    bool odd_cycle = false;
    for (uint32_t root = 0, next = 0, count = 0; root < g->vertex_count && !odd_cycle; root++) {
        if (side[root] != UNSEEN) continue;
        side[root] = ONE_SIDE;
        for (queue[count++] = root; next < count && !odd_cycle; next++) {
            uint32_t v = queue[next];
            if (next + 8 < count) __builtin_prefetch(&g->ports[g->first_port[queue[next + 8]]]);
            for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
                uint32_t u = g->ports[port].neighbor;
                odd_cycle |= side[u] == side[v];
                if (side[u] != UNSEEN) continue;
                side[u] = side[v] ^ BOTH_SIDES;
                queue[count++] = u;
            }
        }
    }
    free(side);
    free(queue);
    return !odd_cycle;
}

graph builder_finish(builder *b) {
    graph *g = &b->graph;
    b->muted = false;
    uint32_t respelled = labels_respelled(g->labels);
    if (respelled != GRAPH_NONE)
        graph_note(
            g, "note      names that differ only in their Unicode form are one vertex, such as %s",
            graph_name(g, respelled).text);
    g->vertex_count = labels_count(g->labels);
    g->edges = memory_resize(g->edges, g->edge_count, sizeof *g->edges);
    g->first_port = memory_zeroed((size_t)g->vertex_count + 1, sizeof *g->first_port);
    g->ports = memory_zeroed(2 * (size_t)g->edge_count, sizeof *g->ports);
    g->multiplicity = 1;
    make_ports(g);
    if (b->keeps_repeats)
        keep_repeats(b, g);
    else
        merge_repeats(b, g);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        uint32_t degree = graph_degree(g, v);
        if (degree > g->max_degree) g->max_degree = degree;
        if (degree < g->min_degree || v == 0) g->min_degree = degree;
    }
    g->bipartite = g->has_sides || is_bipartite(g);
    free(b->weight_lines);
    return *g;
}
