/* Blocks of memory that can be freed one by one, or all together when their owner ends. */
#pragma once

#include <stddef.h>

#include "support/memory.h"

/* A zeroed arena is empty. It must not move while it holds a block. */
typedef struct {
    struct arena_block *first;
    /* A range for prefetching: the blocks that an owner takes as it starts mostly lie together. */
    const char *near_start;
    size_t near_bytes;
} arena;

/* Zeroed. Gives NULL if there is no memory. */
void *arena_alloc(arena *a, size_t count, size_t item_bytes);
void arena_free(void *memory);
void arena_clear(arena *a);

static inline void arena_prefetch(const arena *a) { memory_prefetch(a->near_start, a->near_bytes); }
