/* The bounds that the methods promise, in exact integers, and the paper's preconditions. */
#include "catalog/methods.h"

#include <math.h>

#include "support/number.h"

enum { DEFAULT_BENCHMARK_ROUNDS = 100, FORESTS_FOR_CUT_EDGES = 3 };

/* (whole + ε)·x / divisor, rounded down or up. x is below 2^31, so nothing overflows. */
static uint64_t scale_down(const task *t, uint64_t whole, uint64_t x, uint64_t divisor) {
    return (whole * BILLION + t->eps_e9) * x / (divisor * BILLION);
}

static uint64_t scale_up(const task *t, uint64_t whole, uint64_t x, uint64_t divisor) {
    return ((whole * BILLION + t->eps_e9) * x + divisor * BILLION - 1) / (divisor * BILLION);
}

#define BOUND(name, value)                                                                         \
    static uint64_t name(const graph *g, const task *t, uint32_t degree) {                         \
        (void)g, (void)t, (void)degree;                                                            \
        return value;                                                                              \
    }

static uint64_t greedy_colors(uint64_t degree) { return degree ? 2 * degree - 1 : 0; }

/* The theorems of Kőnig, Vizing and Shannon. */
static uint64_t vizing_colors(const graph *g) {
    uint64_t degree = g->max_degree, vizing = degree + g->multiplicity, shannon = 3 * degree / 2;
    return g->bipartite ? degree : vizing < shannon ? vizing : shannon;
}

static uint64_t kempe_colors(const graph *g, const task *t) {
    uint64_t with_spare = g->max_degree + task_number(t, "spare", 0);
    return with_spare > vizing_colors(g) ? with_spare : vizing_colors(g);
}

static const char *restate_with_spare(const task *t) {
    if (task_number(t, "spare", 0) == 0) return NULL;
    return t->parallel_edges
               ? "a proper colouring with at most Δ+spare colours, or min(Δ+μ, ⌊3Δ/2⌋) "
                 "for multiplicity μ if that is more and the graph is not bipartite"
               : "a proper colouring with at most Δ+spare colours";
}

static uint64_t coarse_colors(uint64_t degree, uint64_t x) {
    return degree <= x ? greedy_colors(degree)
                       : greedy_colors(x) * coarse_colors((degree + x - 1) / x, x);
}

static uint64_t coarse_x(const graph *g, const task *t) {
    uint64_t x = task_number(t, "x", (uint64_t)ceil(sqrt(g->max_degree)));
    return x < 2 ? 2 : x;
}

/* The k of `forests --method cycles`. */
static uint64_t cycles_pseudoforests(const task *t) {
    uint64_t k = scale_down(t, 2, t->arboricity, 2);
    return k + (k == t->arboricity && t->eps_e9 > 0);
}

BOUND(bound_two_plus_eps, scale_down(t, 2, g->max_degree, 1))
BOUND(bound_greedy, greedy_colors(g->max_degree))
BOUND(bound_kempe, kempe_colors(g, t))
BOUND(bound_half_own, scale_up(t, 1, degree, 2))
BOUND(bound_half_down, scale_down(t, 1, g->max_degree, 2))
BOUND(bound_half_up, scale_up(t, 1, g->max_degree, 2))
BOUND(bound_four_plus_eps, scale_down(t, 4, g->max_degree, 1))
BOUND(bound_coarse, coarse_colors(g->max_degree, coarse_x(g, t)))
BOUND(bound_near_density, scale_up(t, 1, t->arboricity, 1))
BOUND(bound_peel, scale_down(t, 2, t->arboricity, 1))
BOUND(bound_cycles, 2 * cycles_pseudoforests(t))
BOUND(bound_twice_near_density, 2 * bound_near_density(g, t, 0))
BOUND(bound_quarter, degree / 4)
BOUND(bound_sixth, 6 * t->eps_e9 < BILLION ? (BILLION - 6 * t->eps_e9) * degree / (6 * BILLION) : 0)
BOUND(bound_greedy_vertices, (uint64_t)g->max_degree + 1)
BOUND(bound_zero, 0)
BOUND(bound_relay, task_number(t, "rounds", DEFAULT_BENCHMARK_ROUNDS))
BOUND(bound_flood, 2 * bound_relay(g, t, 0) * g->edge_count)

/* ⌊(1+8ε)a⌋ for a large a, and else ⌈(1+ε)a⌉ + ⌊(2+ε)a⌋. */
static uint64_t bound_stars(const graph *g, const task *t, uint32_t degree) {
    if (stars_unmet_condition(g, t))
        return bound_near_density(g, t, degree) + bound_peel(g, t, degree);
    return t->arboricity + 8 * t->eps_e9 * t->arboricity / BILLION;
}

/* `stars` cannot handle parallel edges. */
static bool stars_promises_fewer(const graph *g, const task *t) {
    uint64_t stars = bound_stars(g, t, 0);
    return g->multiplicity <= 1 && stars < bound_peel(g, t, 0) && stars < g->max_degree;
}

static uint64_t bound_any_forests(const graph *g, const task *t, uint32_t degree) {
    return (stars_promises_fewer(g, t) ? bound_stars : bound_peel)(g, t, degree);
}

/* Peeling tends to use all the forests that its bound and Δ allow. `cycles` uses k, and at a low
 * degree one or two more for its cut edges. The bound has to leave more room than that. Parallel
 * edges each need a forest of their own, so if two vertices have more than k between them, `cycles`
 * has little to gain. */
static const char *choose_forests(const graph *g, const task *t) {
    if (t->arboricity_unknown) return "peel";
    uint64_t k = cycles_pseudoforests(t);
    if (!t->paper_constants && g->multiplicity <= k && k + 2 <= g->max_degree &&
        k + FORESTS_FOR_CUT_EDGES <= bound_any_forests(g, t, 0))
        return "cycles";
    return stars_promises_fewer(g, t) ? "stars" : "peel";
}

/* For a theorem that needs `least` < ε < 1. `formula` says where `least` comes from. */
static bool needs_eps_above(const graph *g, const task *t, double least, const char *formula,
                            error *err) {
    double eps = task_eps(t), would_do = (floor(least * 1000) + 1) / 1000;
    if (eps > least && eps < 1) return true;
    error_set(err,
              "with the paper's constants this needs %s < ε < 1. Here m = %u and Δ = %u, so the "
              "left side is %.4f, and ε is %g. Use --constants practical",
              formula, g->edge_count, g->max_degree, least, eps);
    return would_do < 1 ? error_append(err, ", or --eps %g", would_do)
                        : error_append(err, ": no ε would do for this graph");
}

static bool needs_token_search(const graph *g, const task *t, error *err) {
    double log_m = fmax(1, log(g->edge_count) / log(1.5));
    return needs_eps_above(g, t, 4 * log_m / g->max_degree, "4·log₁.₅(m)/Δ", err);
}

static bool needs_eps_below_one(const graph *g, const task *t, error *err) {
    (void)g;
    return t->eps_e9 < BILLION ||
           error_set(err, "with the paper's constants this needs ε < 1, such as --eps 0.999");
}

#define GUARANTEE(...) {__VA_ARGS__},
#define METHOD(problem, name, function, graphs, ...)                                               \
    {problem, name, __VA_ARGS__, .needs_simple_graph = !(graphs)},
#define BENCHMARK METHOD
const method method_table[] = {
#include "method_list.h"
    {0}};
