/* Edge colouring by recursive degree splitting (Theorem 3.1).
 *
 * Split the edges into red and blue, recurse on both at once with separate palettes, and colour the
 * leaves of the recursion with Panconesi and Rizzi's algorithm.
 *
 * With practical constants each split has a short, fixed budget. A vertex that is still over the
 * cap then sets its excess edges aside, and the ends of those edges colour them last.
 *
 * Guarantees: a proper colouring below (2 + ε)Δ.
 * Rounds: O(log¹¹ n / ε³) with the paper's constants. */
#include <stdio.h>

#include "coloring/coloring.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "splitting/sides.h"
#include "splitting/split.h"
#include "splitting/start.h"

enum { LEAST_SEARCHES = 4, LEAST_SEARCHES_FROM_WORST = 8 };

typedef struct {
    uint32_t max_degree;    /* The degree bound of each subgraph at this level. */
    uint32_t level, depth;  /* The leaves are at `depth`. */
    cleave_ratio split_eps; /* The paper's ε'; 0 for splits that are as even as can be. */
} recursion;

static recursion one_level_down(recursion r) {
    uint64_t cap = times_down(just_over_half(r.split_eps), r.max_degree);
    r.max_degree = (uint32_t)larger(cap, r.max_degree / 2 + 1);
    r.level++;
    return r;
}

static uint64_t palette_size(recursion r) {
    uint32_t splits = r.depth - r.level;
    while (r.level < r.depth) r = one_level_down(r);
    return panconesi_rizzi_colors(r.max_degree) << splits;
}

/* The paper recurses until the degree is too low for splitting at high degree (Theorem 3.5). Its
 * proof gives (2 + 2ε)Δ colours, so ε' here is half of the paper's. */
static recursion plan_as_in_paper(const cleave_vertex *v, uint32_t max_degree, cleave_ratio eps) {
    recursion r = {max_degree, 0, 0, ratio_over(eps, 4 * round_up(log_base(2, max_degree)))};
    double split_eps = ratio_value(r.split_eps);
    uint64_t leaf = round_up(32 * log_base(1.5, cleave_known(v)->edges) / (split_eps * split_eps));
    for (recursion below = r; below.max_degree > leaf; below = one_level_down(below)) r.depth++;
    return r;
}

/* Splits as deep as the palette allows. */
static recursion plan_practical(uint32_t max_degree, cleave_ratio eps) {
    recursion r = {max_degree, 0, 1, {0, 1}};
    while (max_degree > 2 && palette_size(r) <= times_down(ratio_plus(2, eps), max_degree))
        r.depth++;
    r.depth--;
    return r;
}

static recursion plan_recursion(const cleave_vertex *v, uint32_t max_degree, cleave_ratio eps) {
    recursion r = cleave_known(v)->paper_constants ? plan_as_in_paper(v, max_degree, eps)
                                                   : plan_practical(max_degree, eps);
    r.depth = (uint32_t)cleave_setting_uint(v, "depth", r.depth);
    return r;
}

/* A source sheds two thirds of its excess in a search. A hash leaves an excess of about the root of
 * the degree, and the worst start one of about the degree. */
static uint64_t practical_searches(const cleave_vertex *v, uint32_t max_degree) {
    return starts_worst(v) ? larger(LEAST_SEARCHES_FROM_WORST, round_up(log_base(3, max_degree)))
                           : larger(LEAST_SEARCHES, round_up(log_base(9, max_degree)));
}

static split_job split_at(const cleave_vertex *v, recursion r) {
    cleave_ratio eps = r.split_eps.numerator ? r.split_eps : (cleave_ratio){1, r.max_degree + 1};
    uint64_t searches =
        cleave_known(v)->paper_constants
            ? UNTIL_BALANCED
            : cleave_setting_uint(v, "level_searches", practical_searches(v, r.max_degree));
    return (split_job){r.max_degree, eps, one_level_down(r).max_degree, r.level, searches};
}

/* Makes edges undecided, at both ends, until neither colour has more than `cap`. One round. */
static void set_excess_aside(cleave_vertex *v, uint32_t cap, uint64_t *color) {
    uint32_t kept[2] = {0};
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        if (++kept[color[port]] <= cap) continue;
        color[port] = CLEAVE_UNDECIDED;
        cleave_send(v, port, 1);
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) color[m.port] = CLEAVE_UNDECIDED;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (color[port] == CLEAVE_UNDECIDED) cleave_publish_text(v, port, "set aside");
    cleave_publish_role(v, NULL);
}

static void color_subgraph(cleave_vertex *v, recursion r, uint64_t *color);

static void color_half(cleave_vertex *half, const void *context, uint64_t *color) {
    const recursion *r = context;
    uint64_t offset = cleave_group(half) * palette_size(*r);
    cleave_publish_part(half, sides_color_name(cleave_group(half)), offset);
    color_subgraph(half, *r, color);
    shift_colors(half, color, offset);
}

static void color_subgraph(cleave_vertex *v, recursion r, uint64_t *color) {
    if (r.level == r.depth) {
        panconesi_rizzi(v, r.max_degree, HALT_EARLY, color);
        return;
    }
    char phase[32];
    snprintf(phase, sizeof phase, "split level %u", r.level + 1);
    cleave_phase(v, phase);
    split_job job = split_at(v, r);
    split_by_tokens(v, &job, HALT_TOGETHER, color);
    set_excess_aside(v, job.cap, color);
    recursion below = one_level_down(r);
    cleave_partition(v, groups_from(v, color), color_half, &below, color);
}

static uint64_t recursion_rounds(const cleave_vertex *v, recursion r) {
    uint64_t rounds = 0;
    for (; r.level < r.depth; r = one_level_down(r)) {
        split_job job = split_at(v, r);
        rounds = cleave_add(v, rounds, split_rounds(v, &job) + 1);
    }
    return cleave_add(v, rounds, panconesi_rizzi_rounds(v, r.max_degree));
}

uint64_t color_by_splitting_rounds(const cleave_vertex *v, uint32_t max_degree, cleave_ratio eps) {
    recursion r = plan_recursion(v, max_degree, eps);
    uint64_t last = r.depth ? panconesi_rizzi_rounds(v, cleave_known(v)->max_degree) : 0;
    return cleave_add(v, recursion_rounds(v, r), last);
}

static void color_edges_set_aside(cleave_vertex *v, uint64_t round, uint64_t *color) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (color[port] == CLEAVE_UNDECIDED && leads_to_larger_id(v, port))
            cleave_count(v, "edges_set_aside", 1);
    cleave_sleep_until(v, round);
    color_last(v, color);
}

void color_by_splitting(cleave_vertex *v, uint32_t max_degree, cleave_ratio eps, halting halt,
                        uint64_t *color) {
    recursion r = plan_recursion(v, max_degree, eps);
    uint64_t start = cleave_round(v);
    if (cleave_degree(v) > 0) color_subgraph(v, r, color);
    if (r.depth && count_ports(v, color, CLEAVE_UNDECIDED))
        color_edges_set_aside(v, start + recursion_rounds(v, r), color);
    if (halt == HALT_TOGETHER)
        cleave_sleep_until(v, cleave_add(v, start, color_by_splitting_rounds(v, max_degree, eps)));
}

void color_deterministic(cleave_vertex *v, halting halt, uint64_t *color) {
    color_by_splitting(v, cleave_known(v)->max_degree, cleave_known(v)->eps, halt, color);
}
