/* Serves needy nodes along cycles of live edges, while the waves of claims go on.
 *
 * All needy nodes call these functions in the same round. A node returns in the round in which it
 * is served, and otherwise after as many rounds as the function named *_rounds says. */
#pragma once

#include "sinkless/claims.h"

/* If every node has more than `branching` ≥ 2 live edges, each has a cycle within this radius,
 * because no tree of that depth fits into the graph. */
uint32_t cycles_radius(const cleave_vertex *v, uint32_t branching);

/* Both serve every node whose ball of this radius holds a cycle. In cycles_search every node learns
 * its whole ball, so it suits small balls. cycles_search_in_stages tries cheaper searches first,
 * and serves a node in time proportional to the least radius at which its ball holds a cycle. */
void cycles_search(claims *c, uint32_t radius);
void cycles_search_in_stages(claims *c, uint32_t radius);

uint64_t cycles_search_rounds(uint32_t radius);
uint64_t cycles_stages_rounds(uint32_t radius);
