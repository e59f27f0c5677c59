/* The receipt of a step: a digest of what each vertex sent, and how the process went on to wait.
 *
 * Under --recover the coordinator keeps each receipt, and hands it back with the replay of that
 * step. A replay with another receipt contradicts what the neighbours received. */
#pragma once

#include "engine/engine.h"

/* A zeroed receipt is empty. */
typedef struct {
    buffer fields;   /* (vertex + 1, digest)*, 0, wake, whether it awaits quiet, running vertices */
    uint32_t sender; /* One more than the vertex whose digest is open, or 0. */
    uint64_t digest;
} receipt;

void receipt_begin(receipt *r);
/* The letters of one vertex follow each other, and the vertices come in order. */
void receipt_add(receipt *r, const engine *e, const letter *l);
void receipt_end(receipt *r, const engine *e);

/* For two receipts that differ: one more than the first vertex that sent otherwise, or 0 if all
 * sent the same. */
uint32_t receipt_find_culprit(bytes first, bytes second);
