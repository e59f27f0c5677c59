/* Decides which vertices, edges or hosts a fault is aimed at. Its draws follow from the seed. */
#include <stdlib.h>

#include "faults/faults.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/order.h"

static bool names_vertex(const fault *f, const bool *on_host, uint32_t v) {
    return f->host ? on_host[v] : f->vertex == GRAPH_NONE || f->vertex == v;
}

static bool is_named_copy(const fault *f, const graph *g, uint32_t edge) {
    if (!g->copies) return edge == f->edge;
    return g->copies[edge].first == f->edge && (!f->copy || f->copy == g->copies[edge].number);
}

/* A fault on a vertex or on a host takes the edges that have exactly one end there. */
static bool names_edge(const fault *f, const graph *g, const bool *on_host, uint32_t edge) {
    if (!f->host && f->vertex == GRAPH_NONE)
        return f->edge == GRAPH_NONE || is_named_copy(f, g, edge);
    return names_vertex(f, on_host, g->edges[edge].source) !=
           names_vertex(f, on_host, g->edges[edge].target);
}

static void list_named(fault *f, const graph *g, const bool *on_host) {
    bool edges = f->kind->aim == AIM_EDGES;
    uint32_t all = edges ? g->edge_count : g->vertex_count;
    f->targets = memory_zeroed(all, sizeof *f->targets);
    for (uint32_t i = 0; i < all; i++)
        if (edges ? names_edge(f, g, on_host, i) : names_vertex(f, on_host, i))
            f->targets[f->target_count++] = i;
}

static void replace_side_by_its_edges(fault *f, const graph *g) {
    uint32_t *edges = memory_zeroed(g->edge_count, sizeof *edges), count = 0;
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (fault_targets(f, g->edges[edge].source) != fault_targets(f, g->edges[edge].target))
            edges[count++] = edge;
    free(f->targets);
    f->targets = edges;
    f->target_count = count;
}

static void keep_random_count(fault *f) {
    if (!f->count || f->count >= f->target_count) return;
    random_shuffle(&f->random, f->targets, (uint32_t)f->target_count);
    f->target_count = f->count;
    qsort(f->targets, f->target_count, sizeof *f->targets, order_u32);
}

void fault_aim_at_hosts(fault *f, uint32_t host_count, uint32_t named) {
    f->targets = memory_zeroed(host_count, sizeof *f->targets);
    for (uint32_t i = 0; i < host_count; i++)
        if (!f->host || i == named) f->targets[f->target_count++] = i;
    keep_random_count(f);
}

void fault_aim_at(fault *f, const graph *g, const bool *on_host) {
    list_named(f, g, on_host);
    keep_random_count(f);
    if (f->kind->timing == PERMANENT || f->kind->aim == AIM_SIDE) {
        f->target_count = fault_draw(f, f->targets);
        f->p_e9 = f->p_e9 ? BILLION : 0;
    }
    if (f->kind->aim == AIM_SIDE) replace_side_by_its_edges(f, g);
    f->targets = memory_resize(f->targets, f->target_count, sizeof *f->targets);
}

size_t fault_draw(fault *f, uint32_t *chosen) {
    size_t count = 0;
    for (uint64_t i = 0; (i += random_failures(&f->random, f->p_e9)) < f->target_count; i++)
        chosen[count++] = f->targets[i];
    return count;
}

bool fault_targets(const fault *f, uint32_t target) {
    return bsearch(&target, f->targets, f->target_count, sizeof target, order_u32);
}
