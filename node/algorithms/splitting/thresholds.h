/* The outer loop of lem:smallbalance and lem:randomizedundirected: the threshold t falls to the cap
 * one step at a time, and at each step a search for augmenting paths is repeated. */
#pragma once

#include "splitting/sides.h"

typedef struct {
    uint32_t steps;    /* The greatest possible excess. */
    uint64_t searches; /* In each step. */
    uint64_t search_rounds;
} threshold_plan;

/* Takes part in the search that began at round `start`, and returns at its end. A source has to
 * call it at `start`. Any other vertex can wait until it has mail. It tells a source whether a path
 * was found. */
typedef bool path_search(void *search, uint64_t start);

/* For `nodes` nodes of at most `degree` edges, with one `cap` for all or 0 if each has its own. */
threshold_plan thresholds_plan(const cleave_vertex *v, uint64_t nodes, uint32_t degree,
                               uint32_t cap, uint64_t search_rounds);
uint64_t thresholds_rounds(const cleave_vertex *v, const threshold_plan *plan);
void thresholds_lower(sides *s, const threshold_plan *plan, path_search *run, void *search);
