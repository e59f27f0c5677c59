/* Seeded streams of ChaCha20. They decide experiments, and never keys. */
#pragma once

#include <stdint.h>

/* The numbers of the streams that belong to no vertex. A vertex's stream has its ID. */
#define STREAM_IDS (UINT64_C(1) << 32)
#define STREAM_GRAPH (STREAM_IDS + 1)
#define STREAM_HUNT (UINT64_C(1) << 40)
#define STREAM_FAULTS (STREAM_IDS + 2) /* Fault i has the stream STREAM_FAULTS + i. */

typedef struct random_stream {
    uint8_t key[32];
    uint64_t drawn;
    uint64_t block[8];
} random_stream;

random_stream random_open(uint64_t seed, uint64_t stream);
uint64_t random_next(random_stream *r);
/* `limit` is positive. */
uint64_t random_below(random_stream *r, uint64_t limit);
/* How many trials fail before one succeeds, with a chance in billionths. At most 2^62. */
uint64_t random_failures(random_stream *r, uint64_t p_e9);
void random_shuffle(random_stream *r, uint32_t *items, uint32_t count);
