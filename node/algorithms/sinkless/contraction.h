/* Runs a program on the graph in which each cluster is contracted into one node.
 *
 * The leader hosts that node as a guest, and the tree carries its messages. The node's ports are
 * the members' ports outside the tree, so two clusters may be joined by parallel edges. */
#pragma once

#include "sinkless/clusters.h"

typedef struct {
    cleave_child_program *program; /* It orients the node's edges, from all undecided. */
    const void *context;
    uint64_t rounds; /* The most that it takes. */
} contracted_run;

uint64_t contraction_rounds(const cleave_vertex *v, uint32_t radius, uint64_t program_rounds);

/* Decides the `direction` of this member's live edges as the program does, and points the tree
 * toward the edges that leave the cluster. Nothing crosses a port that is not `live`. A member
 * returns as soon as it has its cluster's result, within contraction_rounds. */
void contraction_run(cleave_vertex *v, const cluster *c, const bool *live,
                     const contracted_run *run, uint64_t *direction);
