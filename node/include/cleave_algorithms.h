/* The built-in algorithms, as functions that a vertex program can call.
 *
 * All vertices call one in the same round, having sent nothing in it. It fills `values`, which has
 * an entry per port, and keeps the guarantee of the method of the same name. All that have edges
 * return in the same round, except from the two colourings that are marked, so another algorithm
 * can follow at once.
 *
 * If the graph has parallel edges, the sinkless and balanced orientations end the run, and so
 * does cleave_forests_stars. */
#ifndef CLEAVE_ALGORITHMS_H
#define CLEAVE_ALGORITHMS_H

#include "cleave.h"

typedef void cleave_algorithm(cleave_vertex *v, uint64_t *values);

/* These give colours. */
cleave_algorithm cleave_color_deterministic, cleave_color_coarse, cleave_color_panconesi_rizzi;
cleave_algorithm cleave_color_randomized, cleave_color_trial; /* Each returns when it is done. */
cleave_algorithm cleave_color_kempe;                          /* It ends by cleave_wait_quiet. */
cleave_algorithm cleave_split_deterministic, cleave_split_randomized;

/* These give 1 for an outgoing edge and 0 for an incoming one. */
cleave_algorithm cleave_orient_deterministic, cleave_orient_randomized;
cleave_algorithm cleave_sinkless_deterministic, cleave_sinkless_randomized;
cleave_algorithm cleave_sinkless_donor;
cleave_algorithm cleave_balanced_deterministic, cleave_balanced_randomized;
cleave_algorithm cleave_low_outdegree_flow, cleave_low_outdegree_peel;

/* These give the number of each edge's part. */
cleave_algorithm cleave_pseudoforests_flow, cleave_forests_stars, cleave_forests_peel;
cleave_algorithm cleave_forests_cycles;

#endif
