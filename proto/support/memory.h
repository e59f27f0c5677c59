/* Allocation that does not return failure: a process that is out of memory says so and exits 3. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])
#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer) - (offsetof(type, member))))

/* Zeroed room for `count` items. Never NULL, even for a count of 0. */
void *memory_zeroed(size_t count, size_t item_bytes) __attribute__((returns_nonnull));
void *memory_resize(void *items, size_t count, size_t item_bytes) __attribute__((returns_nonnull));

/* Returns `items` with room for at least `count` of them. `*capacity` doubles as needed. */
void *memory_grow(void *items, size_t *capacity, size_t count, size_t item_bytes);

/* The same, and the new room is zeroed. */
void *memory_grow_zeroed(void *items, size_t *capacity, size_t count, size_t item_bytes);

char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* Asks the processor for a range that will be needed soon. It may miss the last few bytes: asking
 * for one more cache line each time costs more than it saves. `start` may be NULL. */
static inline void memory_prefetch(const void *start, size_t size) {
    enum { LINE_BYTES = 64 };
    for (size_t at = 0; start && at < size; at += LINE_BYTES)
        __builtin_prefetch((const char *)start + at, 1);
}

/* Says that about this many bytes of small blocks will follow, so that they get huge pages. */
void memory_expect_small_blocks(size_t size);
