/* One verifier per problem. Each accepts any valid answer, however it was found. */
#pragma once

#include "verify/problem.h"

verifier verify_coloring, verify_split;         /* colorings.c */
verifier verify_orientation, verify_out_degree; /* orientations.c */
verifier verify_acyclic, verify_sinkless, verify_balanced;
verifier verify_forests, verify_pseudoforests; /* decompositions.c */
verifier verify_flood, verify_relay;           /* benchmarks.c */
