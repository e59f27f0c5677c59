/* Deterministic degree splitting at low and at high degree: undirected (Lemma 3.2, Theorem 3.5) and
 * directed (Lemma D.2, Theorem D.3).
 *
 * Guarantees: at most `cap` edges of each colour, or in each direction, at a vertex.
 * Rounds: O(log⁷ n / ε³) with the paper's constants. */
#pragma once

#include "cleave.h"
#include "common/halting.h"

#define UNTIL_BALANCED UINT64_MAX

/* The same at every vertex. */
typedef struct {
    uint32_t max_degree; /* The degree bound of the graph that is split. */
    cleave_ratio eps;
    uint32_t cap;  /* For all vertices, or 0 to give each ⌈(1+ε)d/2⌉ for its own degree d. */
    uint64_t salt; /* Picks the first colouring. It must differ from the parent graph's salt. */
    /* UNTIL_BALANCED, or a limit with practical constants. It may leave vertices over the cap. */
    uint64_t most_searches;
    bool directed;
} split_job;

/* The rounds of split_by_tokens with HALT_TOGETHER. */
uint64_t split_rounds(const cleave_vertex *v, const split_job *job);
/* Gives each port side 0 or 1. */
void split_by_tokens(cleave_vertex *v, const split_job *job, halting halt, uint64_t *side);
