/* The colouring or orientation that augmenting paths then improve.
 *
 * `--set start=worst` replaces either kind: all edges red, or all toward the larger ID. */
#pragma once

#include "cleave.h"

bool starts_worst(const cleave_vertex *v);

/* Uses a hash of each edge's ID, so it needs no round and no seed. */
void start_by_hash(cleave_vertex *v, bool directed, uint64_t salt, uint64_t *side);
/* Tosses a coin for each edge, which takes one round. */
void start_at_random(cleave_vertex *v, bool directed, uint64_t *side);
