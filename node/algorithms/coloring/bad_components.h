/* The post-shattering step of the randomised colouring: it colours the edges of Type I vertices. */
#pragma once

#include "cleave.h"

/* Uses colours below (2 + ε)Δ. All bad vertices call it in the same round, each as a child vertex
 * that has only the bad edges. A vertex returns once its edges are done. */
void color_bad_components(cleave_vertex *v, bool type_1, cleave_ratio eps, uint64_t *color);
