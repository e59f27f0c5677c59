/* Randomised edge colouring by shattering (Theorem C.5).
 *
 * Each edge joins one of x parts at random. A vertex with too many edges in some part is of Type I,
 * and its edges are bad: they leave their parts. Panconesi and Rizzi's algorithm colours the parts
 * from the lower half of the palette, while the bad components are coloured from the upper half.
 *
 * Guarantees: a proper colouring below (4 + ε)Δ. */
#include "coloring/bad_components.h"
#include "coloring/coloring.h"
#include "coloring/multi_trials.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

enum { GOOD_EDGES, BAD_EDGES };

typedef struct {
    uint32_t parts;       /* The paper's x. */
    uint32_t part_degree; /* A vertex with more edges in one part is of Type I. */
    uint64_t part_colors; /* Each part's share of the lower half. */
    uint64_t lower_half;  /* The paper's C₁: the colours that the bad components do not need. */
    cleave_ratio eps;     /* The paper's ε'. */
    bool type_1;          /* Whether this vertex is of Type I. */
} shattering;

/* ---- The constants ---- */

static uint32_t count_parts(const cleave_vertex *v, cleave_ratio split_eps) {
    const cleave_globals *known = cleave_known(v);
    double delta = known->max_degree, eps = ratio_value(split_eps);
    uint64_t parts = known->paper_constants
                         ? (uint64_t)(eps * eps * delta / (18 * log_base(2, delta)))
                         : larger(2, round_up(delta / (4 * log_base(2, delta))));
    return (uint32_t)larger(1, smaller(cleave_setting_uint(v, "x", parts), known->max_degree));
}

/* The paper's threshold is so low that a part's colours suffice in the worst case. The practical
 * one is twice as high: a vertex is of Type I only if it has more edges in a part than colours. */
static shattering plan_shattering(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    uint32_t delta = known->max_degree;
    shattering plan = {.eps = ratio_over(known->eps, 4)};
    plan.parts = count_parts(v, plan.eps);
    plan.lower_half =
        times_down(ratio_plus(4, known->eps), delta) - times_down(ratio_plus(2, plan.eps), delta);
    plan.part_colors = plan.lower_half / plan.parts;
    uint64_t paper_threshold = times_up(ratio_over(ratio_plus(1, plan.eps), plan.parts), delta) - 1;
    uint64_t threshold = known->paper_constants ? paper_threshold : plan.part_colors;
    plan.part_degree = (uint32_t)smaller(cleave_setting_uint(v, "part_degree", threshold), delta);
    return plan;
}

/* For Δ ≥ log² n the paper cites Elkin, Pettie and Su. cleave uses multi_trials.c there. */
static uint64_t least_degree_for_trials(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    double factor = known->paper_constants ? 1 : 4;
    uint64_t degree = round_up(factor * pow(log_base(2, known->vertices), 2));
    return cleave_setting_uint(v, "trial_degree", degree);
}

/* ---- The random step ---- */

static bool overloaded(cleave_vertex *v, const shattering *plan, const uint64_t *part) {
    uint32_t *load = cleave_alloc(v, plan->parts, sizeof *load);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (++load[part[port]] > plan->part_degree) return true;
    return false;
}

/* Gives GOOD_EDGES or BAD_EDGES for each port. */
static uint32_t *find_bad_edges(cleave_vertex *v, bool type_1) {
    if (type_1) cleave_broadcast(v, 1);
    cleave_next_round(v);
    uint32_t *groups = port_groups(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        groups[port] = type_1 || cleave_receive(v, port).data ? BAD_EDGES : GOOD_EDGES;
    if (type_1 || cleave_has_mail(v)) {
        cleave_publish_role(v, type_1 ? "bad, Type I" : "bad, Type II");
        cleave_count(v, "bad_vertices", 1);
        cleave_count(v, type_1 ? "bad_type_1" : "bad_type_2", 1);
    }
    return groups;
}

/* ---- The good edges ---- */

/* An edge overflows if its colour is beyond the part's share. Both ends see that, and undo it. */
static void color_part(cleave_vertex *part, const void *context, uint64_t *color) {
    const shattering *plan = context;
    cleave_count(part, "random_parts", 1);
    publish_numbered_part(part, cleave_group(part) * plan->part_colors);
    panconesi_rizzi(part, plan->part_degree, HALT_EARLY, color);
    for (uint32_t port = 0; port < cleave_degree(part); port++) {
        if (color[port] == CLEAVE_UNDECIDED || color[port] < plan->part_colors) continue;
        color[port] = CLEAVE_UNDECIDED;
        cleave_publish_text(part, port, "set aside");
        if (leads_to_larger_id(part, port)) cleave_count(part, "overflow_edges", 1);
    }
    shift_colors(part, color, cleave_group(part) * plan->part_colors);
}

/* `color` holds each edge's part at first. Only the ends of overflowed edges wait for the parts'
 * schedule to end. The lower half has more than 2Δ - 1 colours, so those edges fit in it. */
static void color_good_edges(cleave_vertex *v, const shattering *plan, uint64_t *color) {
    uint64_t parts_end = cleave_round(v) + panconesi_rizzi_rounds(v, plan->part_degree);
    cleave_partition(v, groups_from(v, color), color_part, plan, color);
    if (count_ports(v, color, CLEAVE_UNDECIDED) == 0) return;
    cleave_sleep_until(v, parts_end);
    color_last(v, color);
}

/* ---- Both kinds of edge, side by side ---- */

static void color_edges(cleave_vertex *v, const void *context, uint64_t *color) {
    const shattering *plan = context;
    if (cleave_group(v) == GOOD_EDGES) {
        color_good_edges(v, plan, color);
    } else {
        cleave_publish_part(v, "bad", plan->lower_half);
        color_bad_components(v, plan->type_1, plan->eps, color);
        shift_colors(v, color, plan->lower_half);
    }
}

void color_randomized(cleave_vertex *v, halting halt, uint64_t *color) {
    (void)halt;
    const cleave_globals *known = cleave_known(v);
    if (cleave_degree(v) == 0) return;
    if (known->max_degree >= least_degree_for_trials(v)) {
        color_by_multi_trials(v, times_down(ratio_plus(4, known->eps), known->max_degree), color);
        return;
    }
    shattering plan = plan_shattering(v);
    cleave_phase(v, "shatter");
    draw_per_edge(v, plan.parts, color);
    plan.type_1 = overloaded(v, &plan, color);
    cleave_partition(v, find_bad_edges(v, plan.type_1), color_edges, &plan, color);
}
