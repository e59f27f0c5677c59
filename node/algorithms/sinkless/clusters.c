#include "sinkless/clusters.h"

#include "common/arithmetic.h"
#include "common/schedule.h"

static void send_live(cleave_vertex *v, const bool *live, uint32_t except, uint64_t word) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (live[port] && port != except) cleave_send(v, port, word);
}

/* The largest number that was sent within as many hops as there are rounds until `end`. */
static uint64_t largest_nearby(cleave_vertex *v, const bool *live, uint64_t own, uint64_t end) {
    uint64_t largest = own;
    if (own) send_live(v, live, CLEAVE_NONE, own);
    do {
        uint32_t from = CLEAVE_NONE;
        for (cleave_message m; cleave_next_message(v, &m);) {
            uint64_t heard = cleave_take(&m);
            if (heard > largest) from = m.port;
            largest = larger(largest, heard);
        }
        if (from != CLEAVE_NONE && cleave_round(v) < end) send_live(v, live, from, largest);
    } while (cleave_wait(v, end));
    cleave_clear_inbox(v);
    return largest;
}

static uint64_t luby_steps(const cleave_vertex *v) {
    return round_up(4 * log_base(2, cleave_known(v)->edges));
}

static uint64_t step_rounds(uint32_t radius) { return 2 * (uint64_t)radius + 1; }

/* Luby's algorithm, with `radius` hops for one. A node that it leaves uncovered leads too. */
static bool elect(cleave_vertex *v, const bool *live, uint32_t radius) {
    schedule steps = schedule_from_now(v, step_rounds(radius), luby_steps(v));
    bool leader = false, covered = false;
    for (uint64_t next = 0;; next++) {
        next = schedule_doze(v, &steps, covered ? CLEAVE_NEVER : next);
        if (next == steps.count) return leader || !covered;
        uint64_t middle = schedule_slot_start(&steps, next) + radius;
        uint64_t rank = covered ? 0 : (cleave_random(v) >> 32) + 1;
        bool wins =
            cleave_round(v) <= middle && largest_nearby(v, live, rank, middle) == rank && rank;
        leader |= wins;
        covered |= largest_nearby(v, live, wins, middle + radius) > 0;
    }
}

uint64_t clusters_rounds(const cleave_vertex *v, uint32_t radius) {
    return luby_steps(v) * step_rounds(radius) + radius + 1;
}

/* Each node joins the neighbour that invites it first. */
cluster clusters_form(cleave_vertex *v, const bool *live, uint32_t radius) {
    enum { INVITE, JOIN };
    cluster c = {radius, 0, CLEAVE_NONE, cleave_alloc(v, cleave_degree(v), sizeof(bool))};
    bool placed = elect(v, live, radius);
    uint64_t start = cleave_round(v);
    if (placed) send_live(v, live, CLEAVE_NONE, INVITE);
    while (cleave_wait(v, start + radius + 1)) {
        uint32_t depth = (uint32_t)(cleave_round(v) - start);
        for (cleave_message m; cleave_next_message(v, &m);) {
            c.to_child[m.port] = cleave_take(&m) == JOIN;
            if (placed || depth > radius) continue;
            placed = true;
            c.depth = depth;
            c.parent_port = m.port;
            cleave_send(v, m.port, JOIN);
            if (depth < radius) send_live(v, live, m.port, INVITE);
        }
    }
    return c;
}
