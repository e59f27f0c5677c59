/* Randomised edge colouring by shattering (sec:randomizedcoloring).
 *
 * Each edge joins one of x parts at random. A vertex with too many edges in some part is of Type I,
 * and its edges leave their parts. Panconesi and Rizzi's algorithm colours the parts from one half
 * of the palette, and the deterministic colouring colours what left from the other half.
 *
 * Guarantees: a proper colouring below (4 + ε)Δ. */
#include "coloring/coloring.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

enum { PRACTICAL_PART_DEGREE = 64 };

typedef struct {
    uint32_t parts;       /* The paper's x. The edges that left are group x. */
    uint32_t part_degree; /* The most that a vertex may have in one part. */
    cleave_ratio eps;     /* The paper's ε'. */
} shattering;

static shattering plan_shattering(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    shattering plan = {.eps = ratio_over(known->eps, 4)};
    double delta = known->max_degree, eps = ratio_value(plan.eps);
    uint64_t parts = known->paper_constants
                         ? (uint64_t)(eps * eps * delta / (18 * log_base(2, delta)))
                         : larger(2, known->max_degree / PRACTICAL_PART_DEGREE);
    plan.parts =
        (uint32_t)larger(1, smaller(cleave_setting_uint(v, "x", parts), known->max_degree));
    cleave_ratio share = ratio_over(ratio_plus(1, plan.eps), plan.parts);
    plan.part_degree = (uint32_t)times_up(share, known->max_degree) - 1;
    return plan;
}

static bool overloaded(cleave_vertex *v, const shattering *plan, const uint64_t *part) {
    uint32_t *load = cleave_alloc(v, plan->parts, sizeof *load);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (++load[part[port]] > plan->part_degree) return true;
    return false;
}

static void shatter(cleave_vertex *v, const shattering *plan, uint64_t *part) {
    cleave_phase(v, "shatter");
    draw_per_edge(v, plan->parts, part);
    bool type_1 = overloaded(v, plan, part);
    if (type_1) cleave_broadcast(v, 1);
    cleave_next_round(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (type_1 || cleave_receive(v, port).data) part[port] = plan->parts;
    if (!type_1 && !cleave_has_mail(v)) return;
    cleave_count(v, "bad_vertices", 1);
    cleave_count(v, type_1 ? "bad_type_1" : "bad_type_2", 1);
}

static void color_part(cleave_vertex *part, const void *context, uint64_t *color) {
    const shattering *plan = context;
    if (cleave_group(part) < plan->parts) {
        cleave_count(part, "random_parts", 1);
        panconesi_rizzi(part, plan->part_degree, HALT_EARLY, color);
    } else {
        color_by_splitting(part, cleave_known(part)->max_degree, plan->eps, HALT_EARLY, color);
    }
    shift_colors(part, color, cleave_group(part) * panconesi_rizzi_colors(plan->part_degree));
}

/* From Δ = log² n on, the paper cites Elkin, Pettie and Su. Random trials stand in for that. */
static uint64_t least_degree_for_trials(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    uint64_t literal = round_up(pow(log_base(2, known->vertices), 2));
    return cleave_setting_uint(v, "trial_degree", known->paper_constants ? literal : UINT64_MAX);
}

void color_randomized(cleave_vertex *v, halting halt, uint64_t *color) {
    (void)halt;
    const cleave_globals *known = cleave_known(v);
    if (cleave_degree(v) == 0) return;
    if (known->max_degree >= least_degree_for_trials(v)) {
        color_by_trials(v, times_down(ratio_plus(4, known->eps), known->max_degree), color);
        return;
    }
    shattering plan = plan_shattering(v);
    shatter(v, &plan, color);
    cleave_partition(v, groups_from(v, color), color_part, &plan, color);
}
