/* One search for almost edge-disjoint augmenting paths (alg:augment), and their augmentation.
 *
 * Assumes: a full side holds more than half of a vertex's ports.
 * Guarantees: with the paper's constants, at least half of the sources find a path
 * (lem:reducesource); with practical ones, all do. Each endpoint accepts at least one.
 * Rounds: O(steps · levels²), which is O(log⁴ m / ε) with the paper's constants. */
#pragma once

#include "splitting/sides.h"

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

/* Takes part in the search that began at round `start`, and returns at its end. A source has to
 * call this at `start`. Any other vertex can wait until it has mail. */
void token_search_run(token_search *t, uint64_t start);
