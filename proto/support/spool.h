/* An append-only log of records. Offsets stay valid when the front is discarded.
 *
 * A spool that `spills` keeps little in memory. The rest goes to a file without a name in TMPDIR,
 * or else in /var/tmp or /tmp. Trouble with that file is sticky, in `error_number`. */
#pragma once

#include <stdbool.h>

#include "support/buffer.h"

typedef struct {
    bool spills;
    int error_number;
    int fd;               /* 0 until it has spilled. */
    uint64_t start;       /* The first record that is kept. */
    uint64_t tail_offset; /* Where `tail` begins. */
    uint64_t window_offset;
    buffer tail, window; /* The window is the part of the file that was read last. */
} spool;

static inline uint64_t spool_end(const spool *s) { return s->tail_offset + s->tail.size; }

/* A record has a `tag` of the caller's choice and a body. */
void spool_append(spool *s, uint64_t tag, bytes body);

/* Finds the next record with `tag` from `*offset` on, and moves `*offset` past it. The body is
 * valid until the next call on the spool. Returns false at the end. */
bool spool_find(spool *s, uint64_t *offset, uint64_t tag, bytes *body);

/* A spool that spills keeps everything. */
void spool_discard_before(spool *s, uint64_t offset);
void spool_free(spool *s);
