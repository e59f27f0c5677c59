/* cleave_algorithms.h: each method on its fixed schedule, so that another can follow it. */
#include "cleave_algorithms.h"
#include "methods.h"

#define SUBROUTINE(name)                                                                           \
    void cleave_##name(cleave_vertex *v, uint64_t *values) { name(v, HALT_TOGETHER, values); }

SUBROUTINE(color_deterministic)
SUBROUTINE(color_coarse)
SUBROUTINE(color_panconesi_rizzi)
SUBROUTINE(color_randomized)
SUBROUTINE(color_trial)
SUBROUTINE(split_deterministic)
SUBROUTINE(split_randomized)
SUBROUTINE(orient_deterministic)
SUBROUTINE(orient_randomized)
SUBROUTINE(sinkless_deterministic)
SUBROUTINE(sinkless_randomized)
SUBROUTINE(balanced_deterministic)
SUBROUTINE(balanced_randomized)
SUBROUTINE(low_outdegree_flow)
SUBROUTINE(low_outdegree_peel)
SUBROUTINE(pseudoforests_flow)
SUBROUTINE(forests_stars)
SUBROUTINE(forests_peel)
