/* Searches that augment along disjoint short paths, chosen by Luby's algorithm
 * (thm:directedDegreeSplit, cor:maximalalmostdis).
 *
 * Guarantees, with high probability: for directions, no augmenting path of `length` edges or fewer
 * is left (lem:shortest). For colours, each of the paper's searches finds a maximal set of them.
 * Rounds: O(length³ log n), for all searches on directions and for one of the paper's on colours.
 */
#pragma once

#include "splitting/searches.h"

typedef struct {
    search_series series;
    uint64_t first_length, length; /* Of the longest paths, in the first search and in the last. */
    uint64_t searches_per_length;
    bool accelerates; /* The length soon grows by a factor with each search, and not by a step. */
    uint64_t search_rounds; /* Or 0, for one iteration of Luby's algorithm in each search. */
} flow_plan;

/* For a graph in which the set that a source reaches grows by `growth` with each edge, for as long
 * as it holds no endpoint (lem:shortaugboundarbor, lem:multipleshort). With `growth` 1 a path
 * may pass through every vertex. */
flow_plan blocking_flow_plan(const cleave_vertex *v, double growth, bool directed);

/* Runs the whole series, which should leave no source. */
void blocking_flow_lower(sides *s, const flow_plan *plan, halting halt);
