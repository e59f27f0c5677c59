#include "run/plan/plan.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"
#include "support/random.h"

static uint32_t *assign_ids(uint32_t count, id_choice choice, uint64_t seed) {
    uint32_t *ids = memory_zeroed(count, sizeof *ids);
    if (choice.given) return memcpy(ids, choice.given, count * sizeof *ids);
    for (uint32_t v = 0; v < count; v++) ids[v] = choice.order == IDS_REVERSE ? count - 1 - v : v;
    random_stream random = random_open(seed, STREAM_IDS);
    if (choice.order == IDS_RANDOM) random_shuffle(&random, ids, count);
    return ids;
}

/* IDs that cleave assigns run from 0 to n - 1, so only those of a file need sorting. */
static id_holder *sort_by_id(const uint32_t *ids, uint32_t count, bool from_file) {
    id_holder *sorted = memory_zeroed(count, sizeof *sorted);
    for (uint32_t v = 0; v < count; v++) sorted[from_file ? v : ids[v]] = (id_holder){ids[v], v};
    if (from_file) qsort(sorted, count, sizeof *sorted, order_u32);
    return sorted;
}

uint32_t plan_vertex_of_id(const plan *p, const graph *g, uint32_t id) {
    if (id < g->vertex_count && p->by_id[id].id == id) return p->by_id[id].vertex;
    const id_holder *found = bsearch(&id, p->by_id, g->vertex_count, sizeof *found, order_u32);
    return found ? found->vertex : GRAPH_NONE;
}

/* Breadth-first, so that neighbours tend to share a process. The inner loop has no branch, so that
 * its reads from all over memory can overlap. */
static uint32_t *order_vertices(const graph *g) {
    uint32_t *order = memory_zeroed((size_t)g->vertex_count + 1, sizeof *order);
    bool *seen = memory_zeroed(g->vertex_count, sizeof *seen);
    for (uint32_t root = 0, next = 0, count = 0; root < g->vertex_count; root++) {
        if (!seen[root]) order[count++] = root;
        seen[root] = true;
        for (; next < count && count < g->vertex_count; next++) {
            uint32_t v = order[next];
            __builtin_prefetch(&g->ports[graph_port_ahead(g, order + next, count - next)]);
            for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
                uint32_t u = order[count] = g->ports[port].neighbor;
                count += !seen[u];
                seen[u] = true;
            }
        }
    }
    free(seen);
    return order;
}

vertex_list plan_vertices(const plan *p, const graph *g, uint32_t process) {
    uint32_t first = process * p->vertices_per_process, rest = g->vertex_count - first;
    return (vertex_list){p->order + first,
                         rest < p->vertices_per_process ? rest : p->vertices_per_process};
}

static void number_slots(plan *p, const graph *g) {
    /* Each edge gets the XOR of its two slots, from which either end finds the other. */
    uint32_t *both = memory_zeroed(g->edge_count, sizeof *both);
    p->far_slot = memory_zeroed(2 * (size_t)g->edge_count, sizeof *p->far_slot);
    p->slot_port = memory_zeroed(2 * (size_t)g->edge_count, sizeof *p->slot_port);
    p->first_slot = memory_zeroed((size_t)p->process_count + 1, sizeof *p->first_slot);
    for (uint32_t i = 0, slot = 0, all = 0; i < g->vertex_count; i++) {
        uint32_t v = p->order[i];
        if (i % p->vertices_per_process == 0) slot = 0;
        __builtin_prefetch(&p->far_slot[graph_port_ahead(g, p->order + i, g->vertex_count - i)], 1);
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
            p->far_slot[port] = slot++;
            p->slot_port[all++] = port;
        }
        p->first_slot[i / p->vertices_per_process + 1] = all;
        if (slot > p->max_slots) p->max_slots = slot;
    }
    for (size_t port = 0; port < 2 * (size_t)g->edge_count; port++)
        both[g->ports[port].edge] ^= p->far_slot[port];
    for (size_t port = 0; port < 2 * (size_t)g->edge_count; port++)
        p->far_slot[port] ^= both[g->ports[port].edge];
    free(both);
}

slot_edge plan_slot_edge(const plan *p, const graph *g, uint32_t process, uint32_t slot) {
    graph_port port = g->ports[p->slot_port[p->first_slot[process] + slot]];
    graph_edge e = g->edges[port.edge];
    return (slot_edge){e.source ^ e.target ^ port.neighbor, port.neighbor, port.edge};
}

/* `last_seen_by[q]` is one more than the last process that found q among its peers. */
static void list_peers(plan *p, const graph *g, uint32_t process, uint32_t *last_seen_by) {
    vertex_list list = plan_vertices(p, g, process);
    link_end *ends = p->ends + p->first_end[process];
    uint32_t count = 0;
    last_seen_by[process] = process + 1;
    for (const uint32_t *v = list.vertices; v < list.vertices + list.count; v++) {
        if (count + 1 == p->process_count) break; /* It is linked to all the others. */
        for (uint32_t port = g->first_port[*v]; port < g->first_port[*v + 1]; port++) {
            uint32_t peer = p->process_of[g->ports[port].neighbor];
            if (last_seen_by[peer] != process + 1) ends[count++].peer = peer;
            last_seen_by[peer] = process + 1;
        }
    }
    qsort(ends, count, sizeof *ends, order_u32);
    p->first_end[process + 1] = p->first_end[process] + count;
    if (count > p->max_links) p->max_links = count;
}

uint32_t plan_link_to(const plan *p, uint32_t process, uint32_t peer) {
    const link_end *ends = p->ends + p->first_end[process];
    const link_end *found = bsearch(&(link_end){.peer = peer}, ends, plan_link_count(p, process),
                                    sizeof *ends, order_u32);
    return (uint32_t)(found - ends);
}

static void make_links(plan *p, const graph *g) {
    uint32_t *last_seen_by = memory_zeroed(p->process_count, sizeof *last_seen_by);
    p->first_end = memory_zeroed((size_t)p->process_count + 1, sizeof *p->first_end);
    p->ends = memory_zeroed(2 * (size_t)g->edge_count, sizeof *p->ends);
    for (uint32_t process = 0; process < p->process_count; process++)
        list_peers(p, g, process, last_seen_by);
    for (uint32_t process = 0; process < p->process_count; process++) {
        for (uint32_t i = p->first_end[process]; i < p->first_end[process + 1]; i++) {
            uint32_t peer = p->ends[i].peer;
            p->ends[i].opposite = p->first_end[peer] + plan_link_to(p, peer, process);
        }
    }
    free(last_seen_by);
}

void plan_make(plan *p, const graph *g, uint32_t per_process, id_choice ids, uint64_t seed) {
    uint32_t n = g->vertex_count;
    *p = (plan){.process_count = n ? (n - 1) / per_process + 1 : 0,
                .vertices_per_process = per_process,
                .ids = assign_ids(n, ids, seed),
                .order = order_vertices(g),
                .process_of = memory_zeroed(n, sizeof *p->process_of)};
    for (uint32_t i = 0; i < n; i++) p->process_of[p->order[i]] = i / per_process;
    p->by_id = sort_by_id(p->ids, n, ids.given != NULL);
    number_slots(p, g);
    make_links(p, g);
}

void plan_free(plan *p) {
    free(p->ids);
    free(p->by_id);
    free(p->order);
    free(p->process_of);
    free(p->far_slot);
    free(p->first_slot);
    free(p->slot_port);
    free(p->first_end);
    free(p->ends);
}
