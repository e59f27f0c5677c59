/* Randomised degree splitting, by maximal sets of short augmenting paths.
 *
 * Guarantees: at most ⌈(1+ε)d/2⌉ edges of each colour (Theorem C.1) or in each direction (Corollary
 * D.5). With the paper's constants, d is Δ for every vertex.
 * Rounds: O(Δ² log⁵ n / ε³) for colours and O(log⁴ n / ε³) for directions. */
#include "common/arithmetic.h"
#include "methods.h"
#include "splitting/blocking_flow.h"
#include "splitting/start.h"

static uint32_t own_cap(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    uint32_t degree = known->paper_constants ? known->max_degree : cleave_degree(v);
    return (uint32_t)times_up(just_over_half(known->eps), degree);
}

/* Rounding up leaves every cap at least 1/2 above half the degree, however small ε is. */
static double growth(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    double rounding = known->paper_constants ? 0 : 1.0 / (known->max_degree + 1);
    return 1 + fmax(ratio_value(known->eps), rounding);
}

/* The caps follow the degrees, so what grows with each hop is the sum of the degrees reached. */
static flow_plan plan_directed(const cleave_vertex *v, halting halt) {
    const cleave_globals *known = cleave_known(v);
    if (halt == HALT_EARLY || known->paper_constants) return blocking_flow_plan(v, growth(v), true);
    uint32_t degree = (uint32_t)larger(known->min_degree, 1);
    uint32_t cap = (uint32_t)times_up(just_over_half(known->eps), degree);
    double least_growth = degree == known->max_degree ? 2.0 * cap / degree : growth(v);
    double first_hop = degree * blocking_flow_first_hop(v, cap);
    return blocking_flow_shortest_plan(v, least_growth, 2.0 * known->edges / first_hop);
}

static void begin(cleave_vertex *v, bool directed, uint64_t *side) {
    cleave_phase(v, directed ? "orient" : "split");
    if (cleave_degree(v) > 0) cleave_count(v, "splits", 1);
    start_at_random(v, directed, side);
}

void split_randomized(cleave_vertex *v, halting halt, uint64_t *color) {
    const cleave_globals *known = cleave_known(v);
    flow_plan paths = blocking_flow_plan(v, growth(v), false);
    searches_plan_split(v, &paths.series, known->vertices, known->max_degree,
                        known->paper_constants ? own_cap(v) : 0);
    begin(v, false, color);
    sides s = sides_open(v, color, CAP_BOTH_SIDES, own_cap(v));
    blocking_flow_run(&s, &paths, halt);
}

/* Lowering the in-degrees keeps the out-degrees within the cap (Lemma D.1). */
void orient_randomized(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    flow_plan paths = plan_directed(v, halt);
    begin(v, true, outgoing);
    sides s = sides_open(v, outgoing, CAP_OUTGOING, own_cap(v));
    blocking_flow_run(&s, &paths, halt);
    s.capped = CAP_INCOMING;
    blocking_flow_run(&s, &paths, halt);
}
