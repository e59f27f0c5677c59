/* The ID of an edge, which holds the IDs of its two ends. */
#pragma once

#include "engine/state.h"

/* `copy` counts the edges between the two vertices from 0. */
uint64_t engine_edge_id(const engine *e, uint64_t own_id, uint64_t neighbor_id, uint64_t copy);
/* The ID at the far end of an edge, from what engine_edge_id gave for the near end. */
uint32_t engine_neighbor_id(const engine *e, uint64_t edge_id);
