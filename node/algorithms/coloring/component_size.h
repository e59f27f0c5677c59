/* Lets the vertices of a small connected component count themselves. */
#pragma once

#include "cleave.h"

enum { SMALL_COMPONENT = 32 };

/* Returns the number of vertices in the component, or SMALL_COMPONENT + 1 if there are more. At
 * every vertex of the component, the call takes as many rounds as the number that it returns. */
uint32_t component_size(cleave_vertex *v);
