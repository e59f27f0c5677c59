/* One verifier per problem. Each accepts any valid answer, however it was found. */
#pragma once

#include "catalog/problem.h"

verifier verify_coloring, verify_split;         /* colorings.c */
verifier verify_orientation, verify_out_degree; /* orientations.c */
verifier verify_acyclic, verify_sinkless, verify_balanced;
verifier verify_forests, verify_pseudoforests;                            /* decompositions.c */
verifier verify_flood, verify_relay;                                      /* benchmarks.c */
verifier verify_independent_set, verify_matching, verify_vertex_coloring; /* symmetry.c */
verifier verify_spanning_tree, verify_minimum_tree;                       /* trees.c */
verifier verify_distances;                                                /* distances.c */
precondition distances_can_be_checked;
