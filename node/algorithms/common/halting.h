/* When the vertices that run an algorithm return from it. */
#pragma once

typedef enum {
    /* All return in the same round, at the end of a schedule that covers the worst case. */
    HALT_TOGETHER,
    /* Each returns as soon as its output is final and no neighbour can need it. If a vertex cannot
     * know that, the algorithm ends with cleave_wait_quiet. */
    HALT_EARLY,
} halting;
