#include "splitting/blocking_flow.h"

#include "common/arithmetic.h"
#include "splitting/path_sampling.h"

enum {
    PRACTICAL_SEARCHES_PER_LENGTH = 2,
    STEADY_SEARCHES = 32, /* A plan that accelerates grows linearly for this many searches. */
    SEARCHES_PER_DOUBLING = 8,
    LONGEST_SUMMED =
        100000 /* With longer paths, searches_rounds cuts a fixed plan to fit the clock. */
};

static uint64_t length_of(const flow_plan *plan, uint64_t index) {
    uint64_t steady = plan->accelerates ? smaller(index, STEADY_SEARCHES) : index;
    uint64_t length = plan->first_length + steady / plan->searches_per_length;
    uint64_t doublings = smaller((index - steady) / SEARCHES_PER_DOUBLING, 32);
    uint64_t steps = SEARCHES_PER_DOUBLING + (index - steady) % SEARCHES_PER_DOUBLING;
    return smaller((length << doublings) * steps / SEARCHES_PER_DOUBLING, plan->length);
}

/* The index of the first search whose paths have the full length. */
static uint64_t searches_to_grow(const flow_plan *plan) {
    if (!plan->accelerates) return plan->searches_per_length * plan->length;
    uint64_t index = 0;
    while (length_of(plan, index) < plan->length) index++;
    return index;
}

static uint64_t search_rounds(const cleave_vertex *v, const search_series *series, uint64_t index) {
    (void)v;
    const flow_plan *plan = (const flow_plan *)series;
    if (plan->search_rounds) return plan->search_rounds;
    uint64_t length = length_of(plan, index);
    return (plan->iterations + length * plan->iterations_per_edge) * path_sampling_rounds(length);
}

static void run_search(sides *s, const search_series *series, uint64_t index, uint64_t start) {
    uint64_t length = length_of((const flow_plan *)series, index);
    path_sampling(s, length, start, start + search_rounds(s->v, series, index));
}

/* There are under n^(length + 3) paths of one length. Each iteration halves the conflicts between
 * them in expectation, so after this many some are left with probability at most 1/n². */
static double luby_iterations(const cleave_vertex *v, double length) {
    return (2 * length + 8) * log_base(2, cleave_known(v)->vertices);
}

/* On directions, search i clears the paths of length i. On colours, each clears all lengths. */
static void plan_as_in_paper(const cleave_vertex *v, bool directed, flow_plan *plan) {
    double length = (double)plan->length;
    double iterations = /* On colours, the sum over all lengths. */
        directed ? luby_iterations(v, length) : length * luby_iterations(v, (length + 1) / 2);
    plan->first_length = directed ? 1 : plan->length;
    plan->searches_per_length = 1;
    plan->series.count = plan->length;
    if (!plan->search_rounds)
        plan->search_rounds =
            cleave_multiply(v, round_up(iterations), path_sampling_rounds(plan->length));
}

/* At full length each search flips at least one path, and the excess is at most 2m in all. */
flow_plan blocking_flow_plan(const cleave_vertex *v, double growth, bool directed) {
    const cleave_globals *known = cleave_known(v);
    bool unbounded = growth <= 1;
    uint64_t enough =
        unbounded ? known->vertices : round_up(log_base(growth, 2.0 * known->edges)) + 1;
    flow_plan plan = {.series = {search_rounds, run_search, .give_up_from = CLEAVE_NEVER},
                      .first_length = 1,
                      .length = cleave_setting_uint(v, "length", smaller(enough, known->vertices)),
                      .searches_per_length = PRACTICAL_SEARCHES_PER_LENGTH,
                      .iterations = 1,
                      .accelerates = unbounded && !known->paper_constants,
                      .search_rounds = cleave_setting_uint(v, "phase_rounds", 0)};
    uint64_t grown = searches_to_grow(&plan);
    plan.series.count = grown + 2 * (uint64_t)known->edges;
    if (known->paper_constants)
        plan_as_in_paper(v, directed, &plan);
    else if (plan.search_rounds || cleave_setting(v, "length", NULL))
        plan.series.give_up_from = plan.search_rounds ? smaller(grown, plan.search_rounds) : grown;
    return plan;
}

/* The sum of (iterations + k·iterations_per_edge)·(3k + 1) over the lengths k from 1 to l. */
static uint64_t fixed_rounds(const flow_plan *plan) {
    uint64_t l = plan->length;
    return plan->iterations * l * (3 * l + 5) / 2 +
           plan->iterations_per_edge * l * (l + 1) * (l + 1);
}

/* There are under n·Δ^(k+2) paths of k edges, so (2k+4)·log₂ Δ + 4·log₂ n iterations leave one with
 * probability at most 1/n². */
flow_plan blocking_flow_fixed_plan(const cleave_vertex *v, double growth, double most_growth) {
    const cleave_globals *known = cleave_known(v);
    uint64_t enough = round_up(log_base(growth, most_growth));
    double log_degree = log_base(2, known->max_degree);
    flow_plan plan = {.series = {search_rounds, run_search, .give_up_from = CLEAVE_NEVER},
                      .first_length = 1,
                      .length = smaller(cleave_setting_uint(v, "length", enough), known->vertices),
                      .searches_per_length = 1,
                      .iterations = round_up(4 * (log_degree + log_base(2, known->vertices))),
                      .iterations_per_edge = round_up(2 * log_degree),
                      .search_rounds = cleave_setting_uint(v, "phase_rounds", 0)};
    plan.series.count = plan.length;
    if (!plan.search_rounds && plan.length <= LONGEST_SUMMED)
        plan.series.total_rounds = fixed_rounds(&plan);
    return plan;
}

flow_plan blocking_flow_shortest_plan(const cleave_vertex *v, double growth, double most_growth) {
    flow_plan likely = blocking_flow_fixed_plan(v, growth, most_growth);
    flow_plan sure = blocking_flow_plan(v, growth, true);
    return searches_rounds(v, &sure.series) <= searches_rounds(v, &likely.series) ? sure : likely;
}

double blocking_flow_first_hop(const cleave_vertex *v, uint32_t cap) {
    return 1 + ceil((cap + 1.0) / fmax(cleave_known(v)->multiplicity, 1));
}

void blocking_flow_run(sides *s, const flow_plan *plan, halting halt) {
    searches_run(s, &plan->series, halt);
    sides_check(s, s->capped == CAP_BOTH_SIDES ? "length, phase_rounds or searches"
                                               : "length or phase_rounds");
}
