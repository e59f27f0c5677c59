/* cleave_algorithms.h: each method on its fixed schedule, so that another can follow it. */
#include "cleave_algorithms.h"
#include "methods.h"

#define SUBROUTINE(name)                                                                           \
    void cleave_##name(cleave_vertex *v, uint64_t *values) { name(v, HALT_TOGETHER, values); }

/* For a method that cannot handle parallel edges. */
#define SIMPLE_SUBROUTINE(name)                                                                    \
    void cleave_##name(cleave_vertex *v, uint64_t *values) {                                       \
        if (cleave_known(v)->multiplicity > 1)                                                     \
            cleave_fail(v, "cleave_" #name                                                         \
                           " cannot handle parallel edges: leave out --keep-repeats");             \
        name(v, HALT_TOGETHER, values);                                                            \
    }

SUBROUTINE(color_deterministic)
SUBROUTINE(color_coarse)
SUBROUTINE(color_panconesi_rizzi)
SUBROUTINE(color_randomized)
SUBROUTINE(color_trial)
SUBROUTINE(color_kempe)
SUBROUTINE(split_deterministic)
SUBROUTINE(split_randomized)
SUBROUTINE(orient_deterministic)
SUBROUTINE(orient_randomized)
SIMPLE_SUBROUTINE(sinkless_deterministic)
SIMPLE_SUBROUTINE(sinkless_randomized)
SIMPLE_SUBROUTINE(balanced_deterministic)
SIMPLE_SUBROUTINE(balanced_randomized)
SUBROUTINE(low_outdegree_flow)
SUBROUTINE(low_outdegree_peel)
SUBROUTINE(pseudoforests_flow)
SIMPLE_SUBROUTINE(forests_stars)
SUBROUTINE(forests_peel)
SUBROUTINE(forests_cycles)
