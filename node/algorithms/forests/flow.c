/* A low out-degree orientation by blocking flows (Theorem D.4), and its pseudoforests.
 *
 * Assumes: no k vertices span more than a·k edges.
 * Guarantees: out-degree at most ⌈(1+ε)a⌉. Rounds: O(log⁴ n / ε³). With ε = 0 the out-degree is at
 * most a, and paths of up to n edges may be needed. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "forests/forests.h"
#include "methods.h"
#include "splitting/blocking_flow.h"
#include "splitting/start.h"

static uint32_t arboricity(const cleave_vertex *v) {
    return (uint32_t)larger(cleave_known(v)->arboricity, 1);
}

uint32_t flow_cap(const cleave_vertex *v) {
    return (uint32_t)times_up(ratio_plus(1, cleave_known(v)->eps), arboricity(v));
}

static flow_plan plan_flow(const cleave_vertex *v, uint32_t cap, halting halt) {
    const cleave_globals *known = cleave_known(v);
    if (known->paper_constants) return blocking_flow_plan(v, 1 + ratio_value(known->eps), true);
    double growth = (double)cap / arboricity(v);
    if (halt == HALT_EARLY) return blocking_flow_plan(v, growth, true);
    return blocking_flow_shortest_plan(v, growth,
                                       known->vertices / blocking_flow_first_hop(v, cap));
}

void orient_by_flow(cleave_vertex *v, uint32_t cap, halting halt, uint64_t *outgoing) {
    flow_plan plan = plan_flow(v, cap, halt);
    cleave_phase(v, "blocking flows");
    start_at_random(v, true, outgoing);
    sides s = sides_open(v, outgoing, CAP_OUTGOING, cap);
    blocking_flow_run(&s, &plan, halt);
}

void low_outdegree_flow(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    if (arboricity_unknown(v))
        orient_by_guesses(v, halt, outgoing, (numbering){0});
    else
        orient_by_flow(v, flow_cap(v), halt, outgoing);
}

void pseudoforests_flow(cleave_vertex *v, halting halt, uint64_t *part) {
    uint64_t *direction = port_values(v, CLEAVE_UNDECIDED);
    fill_ports(v, part, CLEAVE_UNDECIDED);
    if (arboricity_unknown(v)) {
        orient_by_guesses(v, halt, direction, (numbering){0, part});
        return;
    }
    low_outdegree_flow(v, halt, direction);
    cleave_phase(v, "number edges");
    number_outgoing(v, direction, (numbering){0, part});
    receive_parts(v, part);
}
