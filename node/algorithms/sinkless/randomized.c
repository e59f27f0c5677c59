/* Randomised sinkless orientation (alg:random, app:sinklessGeneralizations).
 *
 * Copy-nodes make the graph d-regular. For a high d, random marks serve most nodes, and the
 * deterministic algorithm serves the bad ones. For a low d, short cycles go first. What is left
 * looks like a tree nearby, so its clusters have high degree, and they take the place of the nodes.
 *
 * Guarantees: every vertex of degree 3 or more has an outgoing edge, for every seed. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "sinkless/claims.h"
#include "sinkless/contraction.h"
#include "sinkless/least_cycle.h"
#include "sinkless/sinkless.h"

/* With fewer edges, a node that is not of Type I may have under three unmarked ones. */
enum { LEAST_FOR_MARKING = 5, PAPER_HIGH_DEGREE = 501 };

typedef struct {
    uint32_t degree; /* The paper's d. */
    uint32_t radius; /* The paper's c, or 0 if d is high. */
} regular_plan;

static regular_plan plan_regular(const cleave_vertex *v) {
    bool paper = cleave_known(v)->paper_constants;
    uint32_t degree = (uint32_t)larger(3, cleave_known(v)->min_degree);
    uint64_t high =
        cleave_setting_uint(v, "high_degree", paper ? PAPER_HIGH_DEGREE : LEAST_FOR_MARKING);
    uint64_t radius = paper ? round_up(2 * log_base(degree - 1, (double)high)) : 2;
    return (regular_plan){degree,
                          degree >= high ? 0 : (uint32_t)cleave_setting_uint(v, "radius", radius)};
}

/* ---- High degrees: alg:random ---- */

/* A bad node keeps at least `least` unmarked edges. */
static void mark_and_finish(cleave_vertex *v, bool needy, uint32_t least, uint64_t *direction) {
    uint32_t degree = cleave_degree(v);
    marking plan = {{1, 4}, degree < LEAST_FOR_MARKING ? 0 : degree / 2, .needs_out = needy};
    cleave_phase(v, "marks");
    bool bad = mark_edges(v, &plan, direction);
    cleave_phase(v, "cycles and waves");
    sinkless(v, bad, least, direction);
}

static void orient_cluster(cleave_vertex *contracted, const void *unused, uint64_t *direction) {
    (void)unused;
    mark_and_finish(contracted, true, 3, direction);
}

/* ---- Low degrees: lem:IrregularLow-Degree ---- */

/* A node with one open edge lies on no cycle, and closing that edge may leave its neighbour so. */
static void close_dead_ends(cleave_vertex *v, bool *open, uint64_t end) {
    do {
        uint32_t count = 0, last = 0;
        for (cleave_message m; cleave_next_message(v, &m);) open[m.port] = false;
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            if (open[port]) count++, last = port;
        if (count != 1 || cleave_round(v) == end) continue;
        open[last] = false;
        cleave_send(v, last, 0);
    } while (cleave_wait(v, end));
}

/* Leaves no live cycle of up to `length` edges. A cluster then has no edges but those of its
 * tree. */
static void clear_short_cycles(claims *c, uint32_t length) {
    cleave_vertex *v = c->v;
    uint32_t last = (uint32_t)smaller(divide_up(length, 2), MAX_RADIUS);
    bool *open = cleave_alloc(v, cleave_degree(v), sizeof *open);
    cleave_phase(v, "short cycles");
    for (uint32_t radius = FIRST_RADIUS;; radius = next_radius(radius)) {
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            open[port] = c->live[port] && (open[port] || radius == FIRST_RADIUS);
        cleave_clear_inbox(v);
        close_dead_ends(v, open, cleave_round(v) + radius);
        claims_take(c, least_cycle(v, open, (uint32_t)smaller(radius, last)), "short_vertices");
        claims_exchange(c, cleave_round(v) + 1, false);
        if (radius >= last) return;
    }
}

static void orient_by_clusters(cleave_vertex *v, bool needy, uint32_t radius, uint64_t *direction) {
    contracted_run run = {orient_cluster, NULL, MARKING_ROUNDS + sinkless_rounds(v, 3)};
    claims c = claims_open(v, needy ? cleave_degree(v) : 0, direction);
    clear_short_cycles(&c, 3 * radius);
    uint64_t end = cleave_round(v) + clusters_rounds(v, radius) +
                   contraction_rounds(v, radius, run.rounds) + 1;
    if (c.needy) {
        cleave_phase(v, "clusters");
        cluster tree = clusters_form(v, c.live, radius);
        claims_take(&c, contraction_run(v, &tree, c.live, &run), "clustered_vertices");
    }
    claims_exchange(&c, end, false);
}

/* ---- Irregular graphs: lem:IrregularHigh-Degree ---- */

/* The last copy holds the edges that are left over, and needs nothing. */
static void orient_copy(cleave_vertex *copy, const void *context, uint64_t *direction) {
    const regular_plan *plan = context;
    bool needy = cleave_degree(copy) == plan->degree;
    if (plan->radius)
        orient_by_clusters(copy, needy, plan->radius, direction);
    else
        mark_and_finish(copy, needy, (uint32_t)larger(3, divide_up(plan->degree, 2)), direction);
}

void sinkless_randomized(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    (void)halt;
    regular_plan plan = plan_regular(v);
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_partition(v, copy_groups(v, NULL, plan.degree), orient_copy, &plan, outgoing);
    orient_the_rest(v, outgoing);
}
