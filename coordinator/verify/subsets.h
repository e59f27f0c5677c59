/* Answers that choose some vertices or some edges, with 1 for "in" and 0 for "out". */
#pragma once

#include "verify/answer.h"
#include "verify/verdict.h"

enum { SUBSET_OUT = 0, SUBSET_IN = 1 };

/* Blames every other value, and gives the number of those that are in. */
static inline uint64_t subset_count(const answer *a, verdict *v) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < answer_size(v->graph, a); i++) {
        count += a->values[i] == SUBSET_IN;
        if (a->values[i] > SUBSET_IN && a->values[i] != ANSWER_UNDECIDED)
            (a->shape == SHAPE_VERTEX_VALUES ? verdict_blame_vertex : verdict_blame_edge)(
                v, i, DAMAGE_WRONG, "its value is neither 0 nor 1");
    }
    return count;
}
