/* The bounds that the methods promise, in exact integers, and the paper's preconditions. */
#pragma once

#include "catalog/problem.h"

bound_function bound_two_plus_eps;  /* ⌊(2+ε)Δ⌋ */
bound_function bound_greedy;        /* 2Δ - 1 */
bound_function bound_vizing;        /* Δ if bipartite, and else min(Δ+μ, ⌊3Δ/2⌋) */
bound_function bound_half_own;      /* ⌈(1+ε)d/2⌉ */
bound_function bound_half_down;     /* ⌊(1+ε)Δ/2⌋ */
bound_function bound_half_up;       /* ⌈(1+ε)Δ/2⌉ */
bound_function bound_four_plus_eps; /* ⌊(4+ε)Δ⌋ */
bound_function bound_coarse;        /* f(Δ) */
bound_function bound_near_density;  /* ⌈(1+ε)a⌉ */
bound_function bound_peel;          /* ⌊(2+ε)a⌋ */
bound_function bound_stars; /* ⌊(1+8ε)a⌋ for a large a, and else the last two together */
bound_function
    bound_any_forests; /* bound_stars if that is below Δ and bound_peel, and else bound_peel */
bound_function bound_cycles; /* 2k, where k is ⌊(1+ε/2)a⌋, and above a unless ε is 0 */
bound_function bound_twice_near_density; /* 2⌈(1+ε)a⌉ */
bound_function bound_quarter;            /* ⌊d/4⌋ */
bound_function bound_sixth;              /* ⌊(1/6-ε)d⌋ */
bound_function bound_zero, bound_flood, bound_relay;

precondition needs_token_search, needs_eps_below_one;

/* What the bound (1+8ε)a needs and this task lacks, or NULL. */
const char *stars_unmet_condition(const graph *g, const task *t);
const char *choose_forests(const graph *g, const task *t);
/* Δ+1, for colours of vertices. */
bound_function bound_greedy_vertices;
