/* Lets the vertices of a small connected component count themselves. */
#pragma once

#include "cleave.h"

enum { CENSUS_LIMIT = 32 };

/* Gives the number of vertices in the component, or CENSUS_LIMIT + 1 if there are more. It takes
 * that many rounds, at every vertex of the component. */
uint32_t census(cleave_vertex *v);
