#include "run/rounds/strikes.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"
#include "support/order.h"

static void log_event(injector *s, const fault *f, fault_event event) {
    event.round = s->barrier->step + 1;
    event.fault = (uint32_t)(f - s->given->options->faults.items);
    s->given->options->faults.items[event.fault].has_fired = true;
    run_record_add_event(s->record, event);
}

static void log_vertex(injector *s, const fault *f, uint32_t v) {
    log_event(s, f, (fault_event){.vertex = v, .other = GRAPH_NONE});
}

static void log_edge(injector *s, const fault *f, uint32_t edge) {
    const graph *g = s->given->graph;
    log_event(s, f,
              (fault_event){.vertex = g->edges[edge].source,
                            .other = g->edges[edge].target,
                            .copy = graph_copy_number(g, edge)});
}

static uint32_t process_of(const injector *s, uint32_t v) { return s->given->plan->process_of[v]; }

static void strike_kill(injector *s, fault *f, const uint32_t *vertices, size_t count) {
    bool *taken = memory_zeroed(s->given->plan->process_count, sizeof *taken);
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        for (uint64_t i = 0; i < f->times && !taken[process_of(s, *v)]; i++) {
            recovery_kill(s->recovery, process_of(s, *v));
            log_vertex(s, f, *v);
        }
        taken[process_of(s, *v)] = true;
    }
    free(taken);
}

static void strike_pause(injector *s, fault *f, const uint32_t *vertices, size_t count) {
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        pauses_add(s->pauses, process_of(s, *v), f->delay);
        log_vertex(s, f, *v);
    }
}

/* An edge within one process has no connection to break. */
static bool sever(injector *s, uint32_t edge, uint64_t ms) {
    graph_edge e = s->given->graph->edges[edge];
    if (process_of(s, e.source) == process_of(s, e.target)) return false;
    links_sever(s->links, process_of(s, e.source), process_of(s, e.target), ms);
    return true;
}

static void strike_reset(injector *s, fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (sever(s, edges[i], 0)) log_edge(s, f, edges[i]);
}

static void strike_partition(injector *s, fault *f, const uint32_t *edges, size_t count) {
    uint64_t severed = 0;
    for (size_t i = 0; i < count; i++) severed += sever(s, edges[i], f->delay);
    if (severed)
        log_event(s, f, (fault_event){.vertex = GRAPH_NONE, .other = GRAPH_NONE, .count = severed});
}

static void strike_lose(injector *s, fault *f, const uint32_t *hosts, size_t count) {
    for (const uint32_t *index = hosts; index < hosts + count; index++) {
        if (s->fleet->hosts[*index]->offer.lost) continue;
        hosting_kill(s->hosting, s->fleet->hosts[*index]);
        log_event(s, f, (fault_event){.vertex = GRAPH_NONE, .other = GRAPH_NONE, .host = *index});
    }
}

static void strike_cut(injector *s, fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++) log_edge(s, f, edges[i]);
}

/* ---- Orders to a vertex, which its process gets with its next release ---- */

static buffer *begin_order(injector *s, fault_order order, uint32_t v) {
    const plan *p = s->given->plan;
    if (!s->index_in_process) {
        s->index_in_process = memory_zeroed(s->given->graph->vertex_count, sizeof(uint32_t));
        for (uint32_t i = 0; i < s->given->graph->vertex_count; i++)
            s->index_in_process[p->order[i]] = i % p->vertices_per_process;
    }
    buffer *out = &s->recovery->roster->entries[process_of(s, v)].orders;
    barrier_include(s->barrier, process_of(s, v));
    wire_put(out, order);
    wire_put(out, s->index_in_process[v]);
    return out;
}

static void save_order(injector *s, fault_order order, uint32_t v, bytes reached) {
    struck_fault deed = {barrier_next_clock(s->barrier), .order = order, v};
    if (s->given->options->struck_path) struck_add(&s->record->struck, deed, reached);
}

/* Parallel edges lead to one neighbour, which is reached on all of them or on none. */
static void order_last_step(injector *s, fault *f, uint32_t v) {
    const graph *g = s->given->graph;
    buffer neighbors = {0}, ports = {0};
    uint32_t port_count = 0;
    for (uint32_t port = 0; port < graph_degree(g, v); port++) {
        graph_port at = g->ports[g->first_port[v] + port];
        if (graph_copy_number(g, at.edge) > 1) continue;
        if (f->listed ? !fault_lists(f, at.neighbor)
                      : random_below(fault_random(f), BILLION) >= f->partial_e9)
            continue;
        buffer_append(&neighbors, &at.neighbor, sizeof at.neighbor);
        for (uint32_t copy = port; copy < (g->copies ? graph_degree(g, v) : port + 1); copy++) {
            if (g->ports[g->first_port[v] + copy].neighbor != at.neighbor) continue;
            wire_put(&ports, copy);
            port_count++;
        }
    }
    buffer *out = begin_order(s, ORDER_LAST_STEP, v);
    wire_put(out, port_count);
    buffer_append(out, ports.data, ports.size);
    save_order(s, ORDER_LAST_STEP, v, buffer_view(&neighbors));
    buffer_free(&neighbors);
    buffer_free(&ports);
}

static void strike_vertices(injector *s, fault *f, const uint32_t *vertices, size_t count) {
    fault_order order = f->kind->action == ACTION_CRASH ? ORDER_CRASH : ORDER_REBOOT;
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        log_vertex(s, f, *v);
        if (f->takes_last_step) {
            order_last_step(s, f, *v);
        } else {
            begin_order(s, order, *v);
            save_order(s, order, *v, (bytes){0});
        }
    }
}

/* A vertex's ports are in the order of their edges. */
static int by_edge(const void *edge, const void *port) {
    return order_u32(edge, &((const graph_port *)port)->edge);
}

static void order_forgery(void *context, const fault *f, uint32_t direction) {
    (void)f;
    injector *s = context;
    const graph *g = s->given->graph;
    uint32_t sender = fault_sender(g, direction), edge = direction / 2;
    const graph_port *ports = g->ports + g->first_port[sender];
    const graph_port *port = bsearch(&edge, ports, graph_degree(g, sender), sizeof *ports, by_edge);
    wire_put(begin_order(s, ORDER_FORGE, sender), (uint64_t)(port - ports));
}

/* The sender's process has the forged bytes, and reports the hit. It only has to be told to act. */
static void strike_forge(injector *s, fault *f, const uint32_t *edges, size_t count) {
    fault on_these = *f;
    on_these.targets = (uint32_t *)edges;
    on_these.target_count = count;
    fault_visit_directions(&on_these, s->given->graph, order_forgery, s);
}

void strikes_apply(injector *s, fault *f, const uint32_t *targets, size_t count) {
    static void (*const actions[])(injector *, fault *, const uint32_t *, size_t) = {
        [ACTION_KILL] = strike_kill,      [ACTION_PAUSE] = strike_pause,
        [ACTION_RESET] = strike_reset,    [ACTION_PARTITION] = strike_partition,
        [ACTION_LOSE] = strike_lose,      [ACTION_CUT] = strike_cut,
        [ACTION_CRASH] = strike_vertices, [ACTION_REBOOT] = strike_vertices,
        [ACTION_FORGE] = strike_forge};
    actions[f->kind->action](s, f, targets, count);
}
