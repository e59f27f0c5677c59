/* An append-only log of records. Each record has a key, a small number such as that of a link, and
 * the records of one key are numbered from 0. Reading a key's records costs nothing for those of
 * other keys, or for its own earlier ones.
 *
 * A spool that `spills` keeps little in memory. The rest goes to a file without a name in TMPDIR,
 * or else in /var/tmp or /tmp. Trouble with that file is sticky, in `error_number`. */
#pragma once

#include <stdbool.h>

#include "support/buffer.h"
#include "support/error.h"

typedef struct {
    bool spills;
    int error_number;
    int fd;                     /* 0 until the file is open. */
    struct spool_chain *chains; /* By key. */
    size_t chain_capacity;
    uint64_t tail_offset; /* Where `tail` begins. What lies before is in the file, or discarded. */
    uint64_t window_offset;
    buffer tail, window; /* The window is the part of the file that was read last. */
} spool;

/* Makes an empty spool spill, and opens its file now, so that a bad TMPDIR shows at once. */
bool spool_open_file(spool *s, error *err);

void spool_append(spool *s, uint32_t key, bytes body);

/* Gives the key's record `*number`, and adds 1 to `*number`. The body is valid until the next call
 * on the spool. Returns false if there is no such record. */
bool spool_find(spool *s, uint64_t *number, uint32_t key, bytes *body);

/* The offset at which the next record will lie. */
static inline uint64_t spool_end(const spool *s) { return s->tail_offset + s->tail.size; }
/* Takes an earlier spool_end. Records keep their numbers. A spool that spills keeps everything. */
void spool_discard_before(spool *s, uint64_t offset);
void spool_free(spool *s);
