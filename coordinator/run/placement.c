/* Gives the processes to the hosts: in shares as equal as their limits allow, and with few links
 * between hosts. Each share is a region that grows by the process that cuts the fewest links. */
#include <stdlib.h>

#include "run/state.h"
#include "support/memory.h"

#define NO_HOST UINT32_MAX

typedef struct {
    timer place;     /* In the frontier, which uses the queue of timers as a plain heap. */
    uint32_t region; /* One more than the host whose region `inside` is about. */
    uint32_t inside; /* Its links into that region. */
} candidate;

static void share_out(run *r) {
    for (uint32_t left = r->plan.process_count, i = 0; left > 0; i = (i + 1) % r->host_count) {
        if (r->hosts[i].process_count >= r->hosts[i].max_processes) continue;
        r->hosts[i].process_count++;
        left--;
    }
}

static void offer_neighbours(const run *r, uint32_t process, candidate *candidates,
                             timers *frontier) {
    const plan *p = &r->plan;
    uint32_t region = r->processes[process].host + 1;
    for (uint32_t end = p->first_end[process]; end < p->first_end[process + 1]; end++) {
        uint32_t peer = p->ends[end].peer;
        candidate *c = &candidates[peer];
        if (r->processes[peer].host != NO_HOST) continue;
        c->inside = c->region == region ? c->inside + 1 : 1;
        c->region = region;
        uint64_t cost = (uint64_t)p->max_links + plan_link_count(p, peer) - 2 * (uint64_t)c->inside;
        timers_set(frontier, &c->place, cost, peer);
    }
}

/* `*unplaced` is a process before which all have a host. */
static void grow_region(run *r, host *h, candidate *candidates, uint32_t *unplaced) {
    timers frontier = {0};
    h->processes = memory_zeroed(h->process_count, sizeof *h->processes);
    for (uint32_t index = 0; index < h->process_count; index++) {
        timer *best = timers_pop(&frontier, TIMER_NEVER);
        while (r->processes[*unplaced].host != NO_HOST) ++*unplaced;
        uint32_t process =
            best ? (uint32_t)(CONTAINER_OF(best, candidate, place) - candidates) : *unplaced;
        r->processes[process].host = (uint32_t)(h - r->hosts);
        r->processes[process].index = index;
        h->processes[index] = process;
        if (r->host_count > 1) offer_neighbours(r, process, candidates, &frontier);
    }
    while (timers_pop(&frontier, TIMER_NEVER)) continue;
    timers_free(&frontier);
}

static uint32_t host_of(const run *r, uint32_t v) {
    return r->processes[r->plan.process_of[v]].host;
}

static void record_placement(run *r) {
    const graph *g = r->graph;
    run_host *placed = r->record->placement = memory_zeroed(r->host_count, sizeof *placed);
    for (uint32_t i = 0; i < r->host_count; i++)
        placed[i] =
            (run_host){memory_format("%s", r->hosts[i].name),
                       address_format_host(&r->hosts[i].seen_at), r->hosts[i].process_count};
    for (uint32_t v = 0; v < g->vertex_count; v++) placed[host_of(r, v)].vertices++;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++)
        r->record->cross_host_edges += host_of(r, e->source) != host_of(r, e->target);
}

bool placement_assign(run *r, error *err) {
    if (!limits_check_processes(r, err)) return false;
    candidate *candidates = memory_zeroed(r->plan.process_count, sizeof *candidates);
    uint32_t unplaced = 0;
    share_out(r);
    for (uint32_t process = 0; process < r->plan.process_count; process++)
        r->processes[process].host = NO_HOST;
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++)
        grow_region(r, h, candidates, &unplaced);
    free(candidates);
    record_placement(r);
    return limits_check_hosts(r, err);
}
