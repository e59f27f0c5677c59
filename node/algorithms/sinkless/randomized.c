/* Randomised sinkless orientation (Algorithm 1, and Appendix A.2 for low and irregular degrees).
 *
 * Copy-nodes make the graph d-regular. For a high d, random marks serve most nodes, and the
 * deterministic algorithm serves the bad ones. For a low d, short cycles are served first. What is
 * left is locally a tree, so its clusters have high degree, and they replace the nodes.
 *
 * Guarantees: every vertex of degree 3 or more has an outgoing edge, for every seed.
 * Rounds: O(log* n) for the clusters, and O(log N) for a component of N bad nodes. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "sinkless/contraction.h"
#include "sinkless/cycles.h"
#include "sinkless/sinkless.h"

/* With fewer edges, a node that is not of Type I may have under three unmarked ones. */
enum { LEAST_FOR_MARKING = 5, PAPER_HIGH_DEGREE = 501 };

/* A ball is small enough for every node to learn if its boundary has at most this many nodes. */
enum { SMALL_BOUNDARY = 32 };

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

/* ---- High degrees: random marking (Algorithm 1) ---- */

static uint64_t mark_and_finish_rounds(const cleave_vertex *v, uint32_t least) {
    return MARKING_ROUNDS + sinkless_rounds(v, least);
}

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

/* ---- Low degrees: short cycles, then clusters (Lemma A.9) ---- */

/* A search of this radius leaves no live cycle of up to 3c edges. */
static uint32_t search_radius(const cleave_vertex *v, regular_plan plan) {
    return (uint32_t)smaller(divide_up(3 * (uint64_t)plan.radius, 2),
                             cycles_radius(v, plan.degree - 1));
}

static bool balls_are_small(const cleave_vertex *v, regular_plan plan) {
    return pow(plan.degree - 1, search_radius(v, plan)) <= SMALL_BOUNDARY;
}

/* In a graph this small every node is near a short cycle, so none is left for the clusters. */
static bool search_serves_all(const cleave_vertex *v, regular_plan plan) {
    return search_radius(v, plan) == cycles_radius(v, plan.degree - 1);
}

static uint64_t low_degree_rounds(const cleave_vertex *v, regular_plan plan) {
    uint32_t radius = search_radius(v, plan);
    uint64_t rounds =
        CLAIMS_OPEN_ROUNDS + CLAIMS_CLOSE_ROUNDS +
        (balls_are_small(v, plan) ? cycles_search_rounds(radius) : cycles_stages_rounds(radius));
    if (search_serves_all(v, plan)) return rounds;
    return rounds + clusters_rounds((power_graph){plan.degree, plan.radius}) +
           contraction_rounds(v, plan.radius, mark_and_finish_rounds(v, 3));
}

static void publish_cluster(cleave_vertex *v, const cluster *tree) {
    cleave_publish_role(v, tree->depth ? "in a cluster" : "cluster centre");
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (tree->to_child[port] || (tree->depth && port == tree->parent_port))
            cleave_publish_text(v, port, "cluster tree");
}

static void orient_low_degree(cleave_vertex *v, bool needy, regular_plan plan,
                              uint64_t *direction) {
    cleave_phase(v, "short cycles");
    claims c = claims_open(v, needy ? plan.degree : 0, direction);
    if (balls_are_small(v, plan))
        cycles_search(&c, search_radius(v, plan));
    else
        cycles_search_in_stages(&c, search_radius(v, plan));
    claims_close(&c);
    if (!c.needy || search_serves_all(v, plan)) return;
    cleave_phase(v, "clusters");
    cleave_count(v, "clustered_vertices", 1);
    cluster tree = clusters_form(v, c.live, (power_graph){plan.degree, plan.radius});
    publish_cluster(v, &tree);
    contraction_run(v, &tree, c.live, orient_cluster, mark_and_finish_rounds(v, 3), direction);
    publish_directions(v, direction);
}

/* ---- Irregular graphs: copy-nodes (Lemma A.8) ---- */

static uint32_t least_unmarked(regular_plan plan) {
    return (uint32_t)larger(3, divide_up(plan.degree, 2));
}

/* The last copy holds the edges that are left over, and needs nothing. */
static void orient_copy(cleave_vertex *copy, const void *context, uint64_t *direction) {
    const regular_plan *plan = context;
    bool needy = cleave_degree(copy) == plan->degree;
    if (plan->radius)
        orient_low_degree(copy, needy, *plan, direction);
    else
        mark_and_finish(copy, needy, least_unmarked(*plan), direction);
}

void sinkless_randomized(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    regular_plan plan = plan_regular(v);
    uint64_t end =
        cleave_round(v) + (plan.radius ? low_degree_rounds(v, plan)
                                       : mark_and_finish_rounds(v, least_unmarked(plan)));
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_partition(v, copy_groups(v, NULL, plan.degree), orient_copy, &plan, outgoing);
    finish_orientation(v, halt, end, outgoing);
}
