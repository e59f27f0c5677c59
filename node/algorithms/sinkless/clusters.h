/* Trees of small radius around a maximal independent set of a power of the graph. */
#pragma once

#include "cleave.h"

typedef struct {
    uint32_t radius;      /* No tree is deeper. */
    uint32_t depth;       /* Of this node. The leader has 0. */
    uint32_t parent_port; /* CLEAVE_NONE at the leader. */
    bool *to_child;       /* By port. */
} cluster;

/* Runs on the edges that are `live`. Leaders are more than `radius` apart, with high
 * probability. */
uint64_t clusters_rounds(const cleave_vertex *v, uint32_t radius);
cluster clusters_form(cleave_vertex *v, const bool *live, uint32_t radius);
