/* Trees of small radius around a maximal independent set of a power of the graph. */
#pragma once

#include "sinkless/independent_set.h"

typedef struct {
    uint32_t radius;      /* No tree is deeper. */
    uint32_t depth;       /* The hops from this node to the leader, which is the root. */
    uint32_t parent_port; /* CLEAVE_NONE at the leader. */
    bool *to_child;       /* By port. */
} cluster;

/* Runs on the edges that are `live`. Leaders are more than the radius apart. All nodes call it, and
 * return, in the same round. */
uint64_t clusters_rounds(power_graph graph);
cluster clusters_form(cleave_vertex *v, const bool *live, power_graph graph);
