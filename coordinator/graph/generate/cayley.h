/* Regular graphs without short cycles: Cayley graphs of the group PGL₂(p), for an odd prime p. */
#pragma once

#include "graph/graph.h"
#include "support/random.h"

/* The number of vertices, p³ - p. */
uint64_t cayley_order(uint32_t p);
/* The odd prime whose graph is nearest in size. */
uint32_t cayley_prime_for(uint64_t vertices);
/* The order·degree/2 edges of a connected graph, for 3 ≤ degree ≤ p. The caller frees them. */
graph_edge *cayley_edges(uint32_t p, uint32_t degree, random_stream *random);
