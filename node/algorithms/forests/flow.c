/* A low out-degree orientation by blocking flows (thm:directedDegreeSplit).
 *
 * Assumes: no k vertices span more than a·k edges.
 * Guarantees: out-degree at most ⌈(1+ε)a⌉. Rounds: O(log⁴ n / ε³).
 * With ε = 0 the out-degree is at most a, and paths of up to n edges may be needed. */
#include "common/arithmetic.h"
#include "methods.h"
#include "splitting/blocking_flow.h"
#include "splitting/start.h"

void low_outdegree_flow(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    const cleave_globals *known = cleave_known(v);
    uint32_t a = (uint32_t)larger(known->arboricity, 1);
    uint32_t cap = (uint32_t)times_up(ratio_plus(1, known->eps), a);
    flow_plan plan = blocking_flow_plan(
        v, known->paper_constants ? 1 + ratio_value(known->eps) : (double)cap / a, true);
    cleave_phase(v, "blocking flows");
    start_at_random(v, true, outgoing);
    sides s = sides_open(v, outgoing, CAP_OUTGOING, cap);
    blocking_flow_lower(&s, &plan, halt);
}
