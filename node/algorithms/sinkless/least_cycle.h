/* Finds each node's least cycle, where cycles are ordered by length and then by their sorted edge
 * IDs. A cycle's direction is that of its least edge, from the smaller ID to the larger.
 *
 * Guarantees: no two nodes that leave along their least cycles take the same edge. If they did,
 * each would lie on the other's cycle, so the cycles would be one, which has one direction. Rounds:
 * 2·radius, for cycles of up to 2·radius edges. */
#pragma once

#include "cleave.h"

enum { MAX_RADIUS = 128 };

/* Searches the edges that are `live`. Gives the port by which the cycle leaves, or CLEAVE_NONE. */
uint32_t least_cycle(cleave_vertex *v, const bool *live, uint32_t radius);
