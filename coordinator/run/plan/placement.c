#include "run/plan/placement.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/timers.h"

/* A process that has no host yet, and a link into the growing region. */
typedef struct {
    timer in_frontier; /* The frontier uses the queue of timers as a plain heap. */
    uint32_t region;   /* One more than the host for which `links_inside` was counted. */
    uint32_t links_inside;
} candidate;

/* Deals the processes out in turn to the hosts that have room, and returns how many are left. */
static uint32_t deal(uint32_t left, host_offers hosts, uint64_t tasks_each, uint32_t *shares) {
    for (uint32_t i = 0, passed = 0; left > 0 && passed < hosts.count; i = (i + 1) % hosts.count) {
        const host_offer *h = &hosts.items[i];
        bool has_room =
            shares[i] < h->max_processes && (shares[i] + 1) * tasks_each <= h->max_tasks;
        shares[i] += has_room;
        left -= has_room;
        passed = has_room ? 0 : passed + 1;
    }
    return left;
}

/* Gives each core one process, and returns how many are left. */
static uint32_t deal_to_cores(uint32_t left, host_offers hosts, uint32_t *shares) {
    for (uint32_t i = 0; i < hosts.count; i++) {
        const host_offer *h = &hosts.items[i];
        for (; left > 0 && shares[i] < h->cores && shares[i] < h->max_processes; left--)
            shares[i]++;
    }
    return left;
}

/* The last process may have fewer vertices than the first, and so fewer programs of --exec. So what
 * is left over is dealt out all the same, and limits_check_each has the last word. */
static uint32_t *share_out(const run_inputs *given, host_offers hosts) {
    uint32_t *shares = memory_zeroed(hosts.count, sizeof *shares);
    host_load first = {0};
    if (given->plan->process_count) limits_add_load(given, &first, 0);
    uint32_t left = given->plan->process_count;
    if (given->options->vertices_per_process == PACKING_AUTO)
        left = deal_to_cores(left, hosts, shares);
    deal(deal(left, hosts, first.tasks, shares), hosts, 0, shares);
    return shares;
}

static void offer_neighbours(const plan *p, const uint32_t *host_of, uint32_t process,
                             candidate *candidates, timers *frontier) {
    uint32_t region = host_of[process] + 1;
    for (uint32_t end = p->first_end[process]; end < p->first_end[process + 1]; end++) {
        uint32_t peer = p->ends[end].peer;
        candidate *c = &candidates[peer];
        if (host_of[peer] != NO_HOST) continue;
        c->links_inside = c->region == region ? c->links_inside + 1 : 1;
        c->region = region;
        uint64_t cost =
            (uint64_t)p->max_links + plan_link_count(p, peer) - 2 * (uint64_t)c->links_inside;
        timers_set(frontier, &c->in_frontier, cost, peer);
    }
}

/* Every process before `*first_unplaced` has a host. Without `candidates`, processes are simply
 * taken in their order. */
static void grow_region(const plan *p, placement *where, uint32_t host, uint32_t share,
                        candidate *candidates, uint32_t *first_unplaced) {
    timers frontier = {0};
    for (; share > 0; share--) {
        timer *best = timers_pop(&frontier, TIMER_NEVER);
        while (where->host_of[*first_unplaced] != NO_HOST) ++*first_unplaced;
        uint32_t process = best
                               ? (uint32_t)(CONTAINER_OF(best, candidate, in_frontier) - candidates)
                               : *first_unplaced;
        where->host_of[process] = host;
        where->order[where->placed++] = process;
        if (candidates) offer_neighbours(p, where->host_of, process, candidates, &frontier);
    }
    while (timers_pop(&frontier, TIMER_NEVER)) continue;
    timers_free(&frontier);
}

placement placement_make(const run_inputs *given, host_offers hosts) {
    const plan *p = given->plan;
    uint32_t count = p->process_count, first_unplaced = 0, *shares = share_out(given, hosts);
    placement where = {memory_zeroed(count, sizeof *where.host_of),
                       memory_zeroed(count, sizeof *where.order)};
    candidate *candidates = hosts.count > 1 ? memory_zeroed(count, sizeof *candidates) : NULL;
    for (uint32_t process = 0; process < count; process++) where.host_of[process] = NO_HOST;
    for (uint32_t host = 0; host < hosts.count; host++)
        grow_region(p, &where, host, shares[host], candidates, &first_unplaced);
    free(candidates);
    free(shares);
    return where;
}

void placement_free(placement *where) {
    free(where->host_of);
    free(where->order);
}

/* ---- After the loss of a host ---- */

/* Of equally busy hosts the last wins, since spares come last. */
static uint32_t find_room(const run_inputs *given, host_offers hosts, const host_load *loads,
                          uint32_t process, error *err) {
    uint32_t best = NO_HOST, full = NO_HOST;
    const char *limit = NULL;
    for (uint32_t i = 0; i < hosts.count; i++) {
        if (hosts.items[i].lost) continue;
        host_load with_it = loads[i];
        limits_add_load(given, &with_it, process);
        const char *exceeded = limits_exceeded(&hosts.items[i], with_it);
        if (exceeded) {
            full = i;
            limit = exceeded;
        } else if (best == NO_HOST || loads[i].processes <= loads[best].processes) {
            best = i;
        }
    }
    if (best == NO_HOST && !limit) error_set(err, "no host is left");
    if (best == NO_HOST && limit)
        error_set(
            err,
            "the hosts that remain have no room for its processes (on host %s the limit is %s)",
            hosts.items[full].name, limit);
    return best;
}

bool placement_replace_lost(const run_inputs *given, host_offers hosts, uint32_t *host_of,
                            error *err) {
    uint32_t count = given->plan->process_count;
    host_load *loads = memory_zeroed(hosts.count, sizeof *loads);
    for (uint32_t process = 0; process < count; process++)
        limits_add_load(given, &loads[host_of[process]], process);
    bool fits = true;
    for (uint32_t process = 0; fits && process < count; process++) {
        if (!hosts.items[host_of[process]].lost) continue;
        host_of[process] = find_room(given, hosts, loads, process, err);
        fits = host_of[process] != NO_HOST;
        if (fits) limits_add_load(given, &loads[host_of[process]], process);
    }
    free(loads);
    return fits;
}
