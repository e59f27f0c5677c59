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
    double shrink_factor =
        known->paper_constants
            ? 1 + ratio_value(known->eps) / 2
            : (double)(safe_cap(v) + 1) / (double)larger(1, 2 * (uint64_t)known->arboricity);
    return smaller(round_up(log_base(shrink_factor, known->vertices)), known->vertices) + 1;
}

/* After each `steps` rounds the cap grows by 1 + cap/`growth_divisor`, until it is `last_cap`. */
typedef struct {
    uint64_t first_cap, last_cap, growth_divisor, steps;
} peel_plan;

static uint64_t next_cap(const peel_plan *plan, uint64_t cap) {
    return smaller(cap + 1 + cap / plan->growth_divisor, plan->last_cap);
}

/* A neighbour that leaves sends an empty message, and then the edge's part if it is the tail.
 * Returns how many edges these messages have decided. */
static uint32_t read_mail(cleave_vertex *v, bool leaving, uint64_t *direction, uint64_t *part) {
    uint32_t decided = 0;
    for (cleave_message m; cleave_next_message(v, &m);) {
        if (m.size && part) {
            part[m.port] = cleave_take(&m);
            cleave_publish(v, m.port, part[m.port]);
        }
        if (direction[m.port] != CLEAVE_UNDECIDED) continue;
        direction[m.port] = leaving && leads_to_larger_id(v, m.port);
        cleave_publish_direction(v, m.port, direction[m.port]);
        decided++;
    }
    return decided;
}

static void leave(cleave_vertex *v, uint64_t *direction, numbering parts) {
    cleave_publish_role(v, "peeled");
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == CLEAVE_UNDECIDED) cleave_send_bytes(v, port, "", 0);
    cleave_next_round(v);
    read_mail(v, true, direction, parts.part);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == CLEAVE_UNDECIDED) direction[port] = OUTGOING;
    if (!parts.part) return;
    number_outgoing(v, direction, parts);
    cleave_next_round(v);
    read_mail(v, true, direction, parts.part);
}

static void run_peeling(cleave_vertex *v, const peel_plan *plan, halting halt, uint64_t *direction,
                        numbering parts) {
    uint64_t cap = smaller(plan->first_cap, plan->last_cap);
    uint64_t raise = cleave_round(v) + plan->steps, last = raise;
    for (uint64_t later = cap; later < plan->last_cap; later = next_cap(plan, later))
        last += plan->steps;
    uint32_t remaining = count_ports(v, direction, CLEAVE_UNDECIDED);
    cleave_phase(v, "peel");
    while (remaining > cap && cleave_round(v) < last) {
        cleave_wait(v, raise);
        remaining -= read_mail(v, false, direction, parts.part);
        if (cleave_round(v) < raise) continue;
        cap = next_cap(plan, cap);
        raise += plan->steps;
    }
    if (remaining > cap) /* The vertex stays, and hears from the last neighbours that leave. */
        while (cleave_wait(v, last + 2)) read_mail(v, false, direction, parts.part);
    else if (cleave_degree(v) > 0)
        leave(v, direction, parts);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, last + 2);
}

void peel(cleave_vertex *v, uint64_t cap, halting halt, uint64_t *direction, numbering parts) {
    peel_plan plan = {
        .first_cap = cap, .last_cap = safe_cap(v), .growth_divisor = 1, .steps = steps(v)};
    run_peeling(v, &plan, halt, direction, parts);
}

void peel_with_rising_cap(cleave_vertex *v, uint64_t last_cap, halting halt, uint64_t *direction,
                          numbering parts) {
    uint64_t steps_per_cap = 2 * round_up(log_base(2, cleave_known(v)->vertices));
    peel_plan plan = {
        .first_cap = 1, .last_cap = last_cap, .growth_divisor = 8, .steps = steps_per_cap};
    run_peeling(v, &plan, halt, direction, parts);
}

void low_outdegree_peel(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    if (arboricity_unknown(v))
        peel_with_every_cap(v, outgoing);
    else
        peel(v, safe_cap(v), halt, outgoing, (numbering){0});
}

void forests_peel(cleave_vertex *v, halting halt, uint64_t *part) {
    uint64_t *direction = port_values(v, CLEAVE_UNDECIDED);
    fill_ports(v, part, CLEAVE_UNDECIDED);
    if (arboricity_unknown(v)) {
        peel_with_every_cap(v, direction);
        number_outgoing(v, direction, (numbering){0, part});
        receive_parts(v, part);
    } else {
        peel(v, safe_cap(v), halt, direction, (numbering){0, part});
    }
}
