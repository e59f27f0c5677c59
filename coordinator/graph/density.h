#pragma once

#include "graph/graph.h"

/* The least a such that no k vertices span more than a·k edges. It is the least possible maximum
 * out-degree, and the arboricity is a or a + 1. */
uint32_t graph_density(const graph *g);
