/* The finish of the randomised colouring: the edges of the Type I vertices. */
#pragma once

#include "cleave.h"

/* Colours below (2 + ε)Δ. All bad vertices call it in the same round, as children that have only
 * those edges. A vertex returns once its edges are done. */
void color_bad_components(cleave_vertex *v, bool type_1, cleave_ratio eps, uint64_t *color);
