/* An append-only log of records. Offsets stay valid when the front is discarded. */
#pragma once

#include <stdbool.h>

#include "support/buffer.h"

typedef struct {
    uint64_t start;       /* The first record that is kept. */
    uint64_t tail_offset; /* Where `tail` begins. */
    buffer tail;
} spool;

static inline uint64_t spool_end(const spool *s) { return s->tail_offset + s->tail.size; }

/* A record has a `tag` of the caller's choice and a body. */
void spool_append(spool *s, uint64_t tag, bytes body);

/* Finds the next record with `tag` from `*offset` on, and moves `*offset` past it. The body is
 * valid until the next call on the spool. Returns false at the end. */
bool spool_find(spool *s, uint64_t *offset, uint64_t tag, bytes *body);

void spool_discard_before(spool *s, uint64_t offset);
void spool_free(spool *s);
