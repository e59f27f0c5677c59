/* Luby's algorithm on the shortest augmenting paths, without listing those paths. The sampling is
 * that of Lotker, Patt-Shamir and Pettie, "Improved distributed approximate matching".
 *
 * Guarantees: the paths that it flips are disjoint but for their last edges. In each iteration they
 * include every shortest path whose random rank beats those of all the shortest paths that it
 * meets. docs/algorithms/forests.md derives the bound on rounds from that. */
#pragma once

#include "splitting/sides.h"

/* The rounds of one iteration, on paths of up to `length` edges. */
static inline uint64_t path_sampling_rounds(uint64_t length) { return 3 * length + 1; }

/* Runs as many iterations as fit between the rounds `start` and `end`, and then flips their paths.
 * A source calls it at `start`. Any other vertex can wait until it has mail. */
void path_sampling(sides *s, uint64_t length, uint64_t start, uint64_t end);
