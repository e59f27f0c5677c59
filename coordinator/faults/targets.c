#include "faults/targets.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"
#include "support/order.h"

static bool fault_targets(const fault *f, uint32_t target) {
    return bsearch(&target, f->targets, f->target_count, sizeof target, order_u32);
}

/* Whether the vertex lies on the fault's host or side. Without either, all do. */
static bool is_inside(const fault *f, const bool *on_host, uint32_t v) {
    return f->host ? on_host[v] : f->kind->action != ACTION_CUT || !f->listed || fault_lists(f, v);
}

static void add_target(fault *f, size_t *capacity, uint32_t target) {
    f->targets = memory_grow(f->targets, capacity, f->target_count + 1, sizeof target);
    f->targets[f->target_count++] = target;
}

/* A fault on a vertex, a host or a side takes the edges that have exactly one end there. */
static void list_edges(fault *f, const graph *g, const bool *on_host, size_t *capacity) {
    if (f->edge != GRAPH_NONE) {
        for (uint32_t e = f->edge; e != GRAPH_NONE; e = g->copies ? g->copies[e].next : GRAPH_NONE)
            if (!f->copy || !g->copies || f->copy == g->copies[e].number)
                add_target(f, capacity, e);
    } else if (f->vertex != GRAPH_NONE) {
        for (uint32_t port = g->first_port[f->vertex]; port < g->first_port[f->vertex + 1]; port++)
            add_target(f, capacity, g->ports[port].edge);
    } else {
        for (uint32_t e = 0; e < g->edge_count; e++)
            if (!(f->host || f->listed) || is_inside(f, on_host, g->edges[e].source) !=
                                               is_inside(f, on_host, g->edges[e].target))
                add_target(f, capacity, e);
    }
}

static void list_named(fault *f, const graph *g, const bool *on_host) {
    size_t capacity = 1;
    f->targets = memory_resize(NULL, capacity, sizeof *f->targets);
    if (f->kind->aim == AIM_EDGES)
        list_edges(f, g, on_host, &capacity);
    else if (f->vertex != GRAPH_NONE)
        add_target(f, &capacity, f->vertex);
    else
        for (uint32_t v = 0; v < g->vertex_count; v++)
            if (is_inside(f, on_host, v)) add_target(f, &capacity, v);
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
    random_shuffle(fault_random(f), f->targets, (uint32_t)f->target_count);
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
    for (uint64_t i = 0; (i += fault_spared(f)) < f->target_count; i++)
        chosen[count++] = f->targets[i];
    return count;
}

/* ---- The messages that a fault can hit ---- */

void fault_visit_directions(const fault *f, const graph *g, direction_visitor *visit,
                            void *context) {
    for (const uint32_t *t = f->targets; f->kind->effect && t < f->targets + f->target_count; t++) {
        if (f->kind->aim == AIM_VERTICES) {
            for (uint32_t port = g->first_port[*t]; port < g->first_port[*t + 1]; port++)
                visit(context, f, fault_direction(g, g->ports[port].edge, *t));
            continue;
        }
        for (uint32_t d = 2 * *t; d < 2 * *t + 2; d++)
            if ((f->from == GRAPH_NONE || f->from == fault_sender(g, d)) &&
                f->to != fault_sender(g, d))
                visit(context, f, d);
    }
}

typedef struct {
    fault_index index;
    const fault_list *list;
} indexing;

static void count_one(void *context, const fault *f, uint32_t direction) {
    (void)f;
    ((indexing *)context)->index.first[direction]++;
}

static void place_one(void *context, const fault *f, uint32_t direction) {
    indexing *x = context;
    x->index.faults[--x->index.first[direction]] = (uint32_t)(f - x->list->items);
}

/* A fault and the clock at which it begins. */
typedef struct {
    uint64_t clock;
    const fault *fault;
} beginning;

/* The order is that in which place_one fills each direction, from its end. */
static int by_beginning(const void *a, const void *b) {
    const beginning *x = a, *y = b;
    if (x->clock != y->clock) return x->clock < y->clock ? -1 : 1;
    return (x->fault < y->fault) - (x->fault > y->fault);
}

fault_index fault_index_make(const fault_list *list, const graph *g) {
    size_t directions = 2 * (size_t)g->edge_count, count = 0;
    beginning *order = memory_resize(NULL, list->count, sizeof *order);
    for (size_t i = 0; i < list->count; i++) {
        const fault *f = &list->items[i];
        if (f->kind->effect) order[count++] = (beginning){f->by_clock ? f->first_time : 0, f};
    }
    qsort(order, count, sizeof *order, by_beginning);
    indexing x = {{count ? memory_zeroed(directions + 1, sizeof(size_t)) : NULL}, list};
    for (size_t i = 0; i < count; i++) fault_visit_directions(order[i].fault, g, count_one, &x);
    for (size_t d = 0; count && d < directions; d++) x.index.first[d + 1] += x.index.first[d];
    if (count) x.index.faults = memory_resize(NULL, x.index.first[directions], sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) fault_visit_directions(order[i].fault, g, place_one, &x);
    free(order);
    return x.index;
}

void fault_index_free(fault_index *index) {
    free(index->first);
    free(index->faults);
}
