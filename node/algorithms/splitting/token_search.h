/* One search for almost edge-disjoint augmenting paths (alg:augment), and their augmentation.
 *
 * Assumes: a full side holds more than half of a vertex's ports.
 * Guarantees: with the paper's constants, at least half of the sources find a path
 * (lem:reducesource); with practical ones, all do. Each endpoint accepts at least one.
 * Rounds: O(steps · levels²), which is O(log⁴ m / ε) with the paper's constants. */
#pragma once

#include "splitting/thresholds.h"

enum { MAX_LEVELS = 64 };

typedef struct {
    uint32_t max_degree;
    uint32_t levels;
    uint64_t steps;     /* The paper's h: how far a token walks in a level. */
    uint64_t max_depth; /* No path is longer. */
    uint64_t rounds;
} search_plan;

search_plan token_search_plan(const cleave_vertex *v, uint32_t max_degree, double eps);

typedef struct token_search token_search;
token_search *token_search_create(sides *s, const search_plan *plan);
path_search token_search_run;
