/* The steps that the decompositions share. The letter a stands for the arboricity. */
#pragma once

#include "cleave.h"
#include "common/halting.h"

/* Whether the run has --arboricity unknown. */
static inline bool arboricity_unknown(const cleave_vertex *v) {
    return cleave_known(v)->arboricity == 0 && cleave_known(v)->edges > 0;
}

/* ⌈(1+ε)a⌉. */
uint32_t flow_cap(const cleave_vertex *v);

/* Orients all edges with out-degree at most `cap`, which is at least a. With the paper's constants
 * `cap` is at least flow_cap. */
void orient_by_flow(cleave_vertex *v, uint32_t cap, halting halt, uint64_t *outgoing);

/* The k-th outgoing edge of each vertex belongs to part `first` + k. */
typedef struct {
    uint64_t first;
    uint64_t *part; /* By port. */
} numbering;

/* Gives the outgoing edges their parts, and sends each part to the edge's head. */
void number_outgoing(cleave_vertex *v, const uint64_t *direction, numbering parts);

/* Takes one round, in which the heads learn those parts. */
void receive_parts(cleave_vertex *v, uint64_t *part);

/* Orients the undecided edges without a cycle, and numbers them unless `parts.part` is NULL.
 * Out-degrees stay within `cap` if they can, and always within ⌊(2+ε)a⌋. */
void peel(cleave_vertex *v, uint64_t cap, halting halt, uint64_t *direction, numbering parts);

/* Like peel, with a cap that starts at 1 and grows slowly, so that a sparse graph gets few parts.
 * The cap stops at `last_cap`. Edges between vertices that were never peeled stay undecided. */
void peel_with_rising_cap(cleave_vertex *v, uint64_t last_cap, halting halt, uint64_t *direction,
                          numbering parts);

/* ---- Without knowing a ---- */

/* The steps in which a set that grows by the factor 1 + ε/2 gets from one vertex to all. */
uint64_t growth_steps(const cleave_vertex *v);

/* Orients all edges without a cycle, in growth_steps rounds. Returns a number that is at least the
 * vertex's out-degree and at most ⌊(2+ε)a⌋. */
uint32_t peel_with_every_cap(cleave_vertex *v, uint64_t *outgoing);

/* Orients all edges with out-degree at most ⌈(1+ε)a⌉, and numbers them unless `parts.part` is NULL.
 * The parts have to be undecided at first. */
void orient_by_guesses(cleave_vertex *v, halting halt, uint64_t *outgoing, numbering parts);
