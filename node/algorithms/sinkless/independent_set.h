/* A maximal independent set of a power of the graph, deterministically, in O(log* n) rounds for a
 * constant degree and radius. */
#pragma once

#include "cleave.h"

/* Nodes are near each other if a path of at most `radius` live edges joins them. The live edges
 * hold no cycle of up to `radius` edges, and no node has more than `degree` ≥ 3 of them. */
typedef struct {
    uint32_t degree, radius;
} power_graph;

/* Sends a word on every live port but `except`, which may be CLEAVE_NONE. */
void send_live(cleave_vertex *v, const bool *live, uint32_t except, uint64_t word);

uint64_t independent_set_rounds(power_graph graph);

/* Tells whether this node is in the set. All nodes call it, and return, in the same round. */
bool independent_set_join(cleave_vertex *v, const bool *live, power_graph graph);
