/* Runs a program on the graph in which each cluster is contracted into one node.
 *
 * The leader hosts that node as a guest, and the tree carries its messages. The node's ports are
 * the members' ports outside the tree, so two clusters may be joined by parallel edges. */
#pragma once

#include "sinkless/clusters.h"

uint64_t contraction_rounds(const cleave_vertex *v, uint32_t radius, uint64_t program_rounds);

/* `program` orients the edges of a contracted node, within `program_rounds`. This member's live
 * edges get those directions, and the tree points toward the edges that leave the cluster. No
 * message crosses a port that is not `live`. A member returns as soon as it has its cluster's
 * result, within contraction_rounds. */
void contraction_run(cleave_vertex *v, const cluster *c, const bool *live,
                     cleave_child_program *program, uint64_t program_rounds, uint64_t *direction);
