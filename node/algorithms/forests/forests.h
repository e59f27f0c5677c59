/* The steps that the decompositions share. */
#pragma once

#include "cleave.h"

/* Orients the undecided edges without a cycle. Out-degrees stay within `cap` if they can, and
 * always within ⌊(2+ε)a⌋. */
void peel(cleave_vertex *v, uint64_t cap, uint64_t *direction);

/* Numbers each vertex's outgoing edges from `first` on, as their parts. It takes one round. */
void number_outgoing(cleave_vertex *v, const uint64_t *direction, uint64_t first, uint64_t *part);
