/* One search for almost edge-disjoint augmenting paths (Algorithm 2), and their augmentation.
 *
 * Assumes: a full side holds more than half of a vertex's ports.
 * Guarantees: with the paper's constants, at least half of the sources find a path (Lemma 3.4).
 * With practical ones all do, once the steps have grown far enough. Each endpoint accepts at least
 * one path.
 * Rounds: O(steps · levels²), which is O(log⁴ m / ε) with the paper's constants. */
#pragma once

#include "splitting/searches.h"

typedef struct {
    uint32_t levels;
    uint64_t steps; /* The paper's h: how far a token walks in a level. */
} search_size;

/* The steps of the searches grow from `first_steps` to those of `last`. */
typedef struct {
    search_series series;
    bool paper; /* Whether the run has the paper's constants. */
    uint32_t max_degree;
    uint64_t first_steps;
    search_size last;
    uint64_t max_depth; /* No path is longer. */
} token_plan;

token_plan token_search_plan(const cleave_vertex *v, uint32_t max_degree, double eps);
