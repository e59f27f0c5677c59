/* One verifier per problem. Each accepts any valid answer, however it was found. */
#pragma once

#include "verify/answer.h"
#include "verify/task.h"
#include "verify/verdict.h"

/* A verifier passes over undecided values, which have been blamed already. */
typedef void verifier(const task *t, answer *a, verdict *v);

verifier verify_coloring, verify_split;         /* colorings.c */
verifier verify_orientation, verify_out_degree; /* orientations.c */
verifier verify_acyclic, verify_sinkless, verify_balanced;
verifier verify_forests, verify_pseudoforests;                            /* decompositions.c */
verifier verify_flood, verify_relay;                                      /* benchmarks.c */
verifier verify_independent_set, verify_matching, verify_vertex_coloring; /* symmetry.c */
verifier verify_spanning_tree, verify_minimum_tree;                       /* trees.c */
verifier verify_distances;                                                /* distances.c */
bool distances_can_be_checked(const graph *g, const task *t, error *err);
verifier verify_consensus, verify_leader; /* agreement.c */
bool consensus_can_be_checked(const graph *g, const task *t, error *err);
