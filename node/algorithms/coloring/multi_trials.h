/* Edge colouring by trials of many colours at once, for graphs of large degree. */
#pragma once

#include "cleave.h"

/* Uses colours below `colors`, which is at least 4Δ. A vertex returns once its edges are done. */
void color_by_multi_trials(cleave_vertex *v, uint64_t colors, uint64_t *color);
