/* The steps that the decompositions share. */
#pragma once

#include "cleave.h"
#include "common/halting.h"

/* The k-th outgoing edge of each vertex belongs to part `first` + k. */
typedef struct {
    uint64_t first;
    uint64_t *part; /* By port. */
} numbering;

/* Gives the outgoing edges their parts, and sends each part to the edge's head. */
void number_outgoing(cleave_vertex *v, const uint64_t *direction, numbering parts);

/* Orients the undecided edges without a cycle, and numbers them unless `parts.part` is NULL.
 * Out-degrees stay within `cap` if they can, and always within ⌊(2+ε)a⌋. */
void peel(cleave_vertex *v, uint64_t cap, halting halt, uint64_t *direction, numbering parts);
