#include "vertex/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

#include "support/memory.h"

typedef struct arena_block {
    struct arena_block *next, **link; /* The link is the pointer that leads here. */
    alignas(max_align_t) char data[];
} arena_block;

void *arena_alloc(arena *a, size_t count, size_t item_bytes) {
    size_t size = 0;
    if (__builtin_mul_overflow(count, item_bytes, &size) || size >= PTRDIFF_MAX / 2) return NULL;
    arena_block *block = calloc(1, sizeof *block + size);
    if (!block) return NULL;
    block->next = a->first;
    block->link = &a->first;
    if (block->next) block->next->link = &block->next;
    a->first = block;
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
    a->first = NULL;
}
