/* The entry point of each built-in method. It fills `values`, which has an entry per port.
 *
 * programs.c offers them to the command line, and subroutines.c to users' programs. */
#pragma once

#include "cleave.h"
#include "common/halting.h"

typedef void method(cleave_vertex *v, halting halt, uint64_t *values);

method color_deterministic, color_coarse, color_panconesi_rizzi, color_randomized, color_trial;
method color_kempe;
method split_deterministic, split_randomized, orient_deterministic, orient_randomized;
method sinkless_deterministic, sinkless_randomized, balanced_deterministic, balanced_randomized;
method low_outdegree_flow, low_outdegree_peel, pseudoforests_flow, forests_stars, forests_peel;
method forests_cycles;
method benchmark_flood, benchmark_relay;
