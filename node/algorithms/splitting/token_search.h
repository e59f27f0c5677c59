/* One search for almost edge-disjoint augmenting paths (alg:augment), and their augmentation.
 *
 * Assumes: a full side holds more than half of a vertex's ports.
 * Guarantees: with the paper's constants, at least half of the sources find a path
 * (lem:reducesource). With practical ones all do, once the steps have grown far enough. Each
 * endpoint accepts at least one.
 * Rounds: O(steps · levels²), which is O(log⁴ m / ε) with the paper's constants. */
#pragma once

#include "splitting/searches.h"

typedef struct {
    uint32_t levels;
    uint64_t steps; /* The paper's h: how far a token walks in a level. */
} token_budget;

/* The budget grows from that of the first search to that of the last. */
typedef struct {
    search_series series;
    uint32_t max_degree;
    token_budget first, last;
    uint64_t max_depth; /* No path is longer. */
} token_plan;

token_plan token_search_plan(const cleave_vertex *v, uint32_t max_degree, double eps);
