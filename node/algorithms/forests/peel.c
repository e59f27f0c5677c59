/* Barenboim and Elkin's peeling. In each step, every vertex with few remaining edges leaves, and
 * those edges point away from it. Between two that leave together, they point to the larger ID.
 *
 * Assumes: no k vertices span more than a·k edges.
 * Guarantees: no cycle, and out-degree at most ⌊(2+ε)a⌋. Rounds: O(log n / ε). */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "forests/forests.h"
#include "methods.h"

static uint64_t safe_cap(const cleave_vertex *v) {
    return times_down(ratio_plus(2, cleave_known(v)->eps), cleave_known(v)->arboricity);
}

/* The average degree is at most 2a, so a fixed share of the vertices leaves in each step. */
static uint64_t steps(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    double shrinking =
        known->paper_constants
            ? 1 + ratio_value(known->eps) / 2
            : (double)(safe_cap(v) + 1) / (double)larger(1, 2 * (uint64_t)known->arboricity);
    return smaller(round_up(log_base(shrinking, known->vertices)), known->vertices) + 1;
}

static void peel_within(cleave_vertex *v, uint64_t cap, uint64_t *direction) {
    uint64_t end = cleave_round(v) + steps(v);
    uint32_t remaining = count_ports(v, direction, CLEAVE_UNDECIDED);
    while (remaining > cap && cleave_wait(v, end)) {
        for (cleave_message m; cleave_next_message(v, &m);) {
            remaining -= direction[m.port] == CLEAVE_UNDECIDED;
            direction[m.port] = INCOMING;
        }
    }
    if (remaining > 0 && cleave_round(v) < end) {
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            if (direction[port] == CLEAVE_UNDECIDED) cleave_send(v, port, 1);
        cleave_next_round(v);
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            if (direction[port] == CLEAVE_UNDECIDED)
                direction[port] = !cleave_receive(v, port).data || leads_to_larger_id(v, port);
    }
    cleave_sleep_until(v, end);
}

void peel(cleave_vertex *v, uint64_t cap, uint64_t *direction) {
    cleave_phase(v, "peel");
    for (; cap < safe_cap(v); cap = 2 * cap + 1) peel_within(v, cap, direction);
    peel_within(v, safe_cap(v), direction);
}

void low_outdegree_peel(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    (void)halt;
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    peel(v, safe_cap(v), outgoing);
}
