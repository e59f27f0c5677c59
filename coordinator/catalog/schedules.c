#include "catalog/schedules.h"

#include <math.h>

static double log_base(double base, double x) { return x > base ? log(x) / log(base) : 1; }

static double setting_or(const task *t, const char *key, double fallback) {
    uint64_t value = task_number(t, key, UINT64_MAX);
    return value == UINT64_MAX ? fallback : (double)value;
}

/* ⌊(1+ε)·degree/2⌋, where the product is a whole number that rounding may have just missed. */
static double half_down(double eps, double degree) { return floor((1 + eps) * degree / 2 + 1e-10); }

/* The threshold falls from `degree` to `cap`, with the same number of searches at each step. */
static double searches(const task *t, double nodes, double degree, double cap) {
    double per_step = setting_or(t, "searches", ceil(2 * degree * log_base(M_E, nodes)) + 1);
    return fmax(degree - cap, 0) * per_step;
}

/* ---- Tokens ---- */

/* In level i the tokens walk h steps, and the news goes i·h steps up and down again. */
static double token_search_rounds(const task *t, double log_m, double eps) {
    double levels = fmin(setting_or(t, "levels", ceil(log_m)), 64);
    double steps = setting_or(t, "steps", ceil(16.0 / 3 * log_m * log_m / eps));
    return levels * (steps * (levels + 3) + 1);
}

static double split_rounds(const graph *g, const task *t, double degree, double eps, double cap) {
    double log_m = log_base(1.5, g->edge_count), nodes = g->vertex_count;
    bool large = degree >= ceil(32 * log_m / (eps * eps));
    double copy_degree = setting_or(t, "copy_degree", large ? ceil(8 * log_m / eps) : degree);
    if (copy_degree < degree) {
        degree = copy_degree;
        eps /= 2;
        cap = fmax(half_down(eps, degree), floor(degree / 2) + 1);
        nodes = 2.0 * g->edge_count;
    }
    return searches(t, nodes, degree, cap) * token_search_rounds(t, log_m, eps);
}

double schedule_split(const graph *g, const task *t) {
    return split_rounds(g, t, g->max_degree, task_eps(t), half_down(task_eps(t), g->max_degree));
}

double schedule_orient(const graph *g, const task *t) { return 2 * schedule_split(g, t); }

double schedule_coloring(const graph *g, const task *t) {
    double degree = g->max_degree, eps = task_eps(t) / (4 * ceil(log_base(2, degree))), rounds = 0;
    double leaf = ceil(32 * log_base(1.5, g->edge_count) / (eps * eps));
    uint64_t depth = task_number(t, "depth", UINT64_MAX);
    for (uint64_t level = 0; depth == UINT64_MAX ? degree > leaf : level < depth; level++) {
        double cap = fmax(half_down(eps, degree), floor(degree / 2) + 1);
        rounds += split_rounds(g, t, degree, eps, cap);
        degree = cap;
    }
    return rounds;
}

/* ---- Blocking flows ---- */

static double path_length(const graph *g, const task *t) {
    double enough = ceil(log_base(1 + task_eps(t), 2.0 * g->edge_count)) + 1;
    return setting_or(t, "length", fmin(enough, g->vertex_count));
}

static double phase_rounds(const graph *g, const task *t, double iterations_over_log_n) {
    double iterations = ceil(iterations_over_log_n * log_base(2, g->vertex_count));
    return setting_or(t, "phase_rounds", iterations * (3 * path_length(g, t) + 1));
}

double schedule_flow(const graph *g, const task *t) {
    return path_length(g, t) * phase_rounds(g, t, 2 * path_length(g, t) + 8);
}

double schedule_random_orient(const graph *g, const task *t) { return 2 * schedule_flow(g, t); }

double schedule_random_split(const graph *g, const task *t) {
    double length = path_length(g, t), cap = ceil((1 + task_eps(t)) * g->max_degree / 2 - 1e-10);
    return searches(t, g->vertex_count, g->max_degree, cap) *
           phase_rounds(g, t, length * (length + 9));
}
