/* Finds the edges that join the same two vertices, in a graph that has its ports. An edge that has
 * to go is marked by making it a loop. */
#pragma once

#include "graph/graph.h"

/* Marks all but the first edge between two vertices, and gives how many it marked. */
uint32_t repeats_mark_all(graph *g);

/* For a file that may list an edge from both ends: pairs each "u v" with one "v u", marks the later
 * of the two, and gives how many it marked. */
uint32_t repeats_mark_mirrors(graph *g);

/* Merges the weight of each marked edge into that of the edge that stays for it. If two cannot be
 * merged, it fails, and `edges` gets the one that stays and then the marked one. `mirrors` tells
 * which of the two functions above did the marking. */
bool repeats_merge_weights(graph *g, bool mirrors, weight_merge how, uint32_t edges[2]);

/* Sets `multiplicity` and `copies`. */
void repeats_number(graph *g);

/* Whether each edge has exactly one parallel edge, which points the other way. */
bool repeats_are_all_mirrors(const graph *g);
