/* Searches that augment along disjoint short paths, chosen by Luby's algorithm (blocking flows for
 * directions, Theorem D.4; maximal sets of paths for colours, Corollary C.3).
 *
 * Guarantees, with high probability: for directions, no augmenting path of `length` edges or fewer
 * is left (Lemma D.6). For colours, each of the paper's searches finds a maximal set of them.
 * Rounds: O(length³ log n): in all for directions, and per search of the paper for colours. */
#pragma once

#include "splitting/searches.h"

typedef struct {
    search_series series;
    uint64_t first_length, length; /* The longest path of the first search, and of the last. */
    uint64_t searches_per_length;
    bool accelerates; /* After STEADY_SEARCHES, the length grows geometrically. */
    /* A search for paths of k edges has `iterations` + k·`iterations_per_edge` of Luby's. */
    uint64_t iterations, iterations_per_edge;
    uint64_t search_rounds; /* Unless it is 0, each search takes this long instead. */
} flow_plan;

/* Assumes that the set which a source reaches grows by the factor `growth` with each hop until it
 * holds an endpoint, so that augmenting paths are short (Lemmas C.2 and D.9). With `growth` 1 a
 * path may pass through every vertex. */
flow_plan blocking_flow_plan(const cleave_vertex *v, double growth, bool directed);

/* A plan for directions and HALT_TOGETHER, in which search k clears the paths of k edges with high
 * probability. The set that a source reaches cannot grow by more than `most_growth` in all. */
flow_plan blocking_flow_fixed_plan(const cleave_vertex *v, double growth, double most_growth);
/* That plan, or else blocking_flow_plan where its 2m searches take fewer rounds. */
flow_plan blocking_flow_shortest_plan(const cleave_vertex *v, double growth, double most_growth);

/* The fewest vertices within one hop of a source with this cap, the source included. */
double blocking_flow_first_hop(const cleave_vertex *v, uint32_t cap);

/* Runs the whole series, which should leave no source. */
void blocking_flow_run(sides *s, const flow_plan *plan, halting halt);
