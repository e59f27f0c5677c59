#include "engine/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

#include "support/memory.h"

enum { MOST_NEAR_BYTES = 1024 };

typedef struct arena_block {
    struct arena_block *next, **link; /* The link is the pointer that leads here. */
    alignas(max_align_t) char data[];
} arena_block;

static void extend_near_range(arena *a, const arena_block *block, size_t size) {
    if (!a->near_start) a->near_start = block->data;
    uintptr_t offset = (uintptr_t)block->data - (uintptr_t)a->near_start;
    if (offset < MOST_NEAR_BYTES && offset + size <= MOST_NEAR_BYTES &&
        offset + size > a->near_bytes)
        a->near_bytes = offset + size;
}

void *arena_alloc(arena *a, size_t count, size_t item_bytes) {
    size_t size = 0;
    if (__builtin_mul_overflow(count, item_bytes, &size) || size >= PTRDIFF_MAX / 2) return NULL;
    arena_block *block = calloc(1, sizeof *block + size);
    if (!block) return NULL;
    block->next = a->first;
    block->link = &a->first;
    if (block->next) block->next->link = &block->next;
    a->first = block;
    extend_near_range(a, block, size);
    return block->data;
}

void arena_free(void *memory) {
    arena_block *block = CONTAINER_OF(memory, arena_block, data);
    *block->link = block->next;
    if (block->next) block->next->link = block->link;
    free(block);
}

void arena_clear(arena *a) {
    for (arena_block *block = a->first, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    *a = (arena){0};
}
