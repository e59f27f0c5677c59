/* Blocks of memory that can be freed one by one, or all together when their owner ends. */
#pragma once

#include <stddef.h>

/* A zeroed arena is empty. It must not move while it holds a block. */
typedef struct {
    struct arena_block *first;
} arena;

/* Zeroed. Gives NULL if there is no memory. */
void *arena_alloc(arena *a, size_t count, size_t item_bytes);
void arena_free(void *memory);
void arena_clear(arena *a);

/* The blocks that an owner takes as it starts lie together, up to the newest. */
static inline void arena_prefetch(const arena *a) {
    for (size_t back = 0; a->first && back <= 384; back += 64)
        __builtin_prefetch((const char *)a->first + 32 - back);
}
