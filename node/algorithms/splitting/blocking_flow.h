/* Augments along a maximal set of disjoint shortest paths, for the lengths 1, 2, ... in turn
 * (thm:directedDegreeSplit, cor:maximalalmostdis).
 *
 * Guarantees: for directions, no augmenting path of `length` edges or fewer is left (lem:shortest).
 * For colours, some source is served if one has so short a path.
 * Rounds: O(length³ log n) with the paper's constants. */
#pragma once

#include "splitting/thresholds.h"

typedef struct {
    uint64_t length; /* Of the longest paths, and so the number of phases. */
    uint64_t phase_rounds;
} flow_plan;

/* For a graph in which the set that a source reaches grows by `growth` with each edge, for as long
 * as it holds no endpoint (lem:shortaugboundarbor, lem:multipleshort). */
flow_plan blocking_flow_plan(const cleave_vertex *v, double growth);
uint64_t blocking_flow_rounds(const cleave_vertex *v, const flow_plan *plan);

typedef struct blocking_flow blocking_flow;
blocking_flow *blocking_flow_create(sides *s, const flow_plan *plan);
path_search blocking_flow_run;

/* One whole run from this round on, which should leave no source. */
void blocking_flow_lower(sides *s, const flow_plan *plan);
