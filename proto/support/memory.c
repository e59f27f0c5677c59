#include "support/memory.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/error.h"

enum { HUGE_BYTES = 4 << 20, DEFAULT_MMAP_MAX = 65536 };

static void *checked(void *memory) {
    if (memory) return memory;
    fputs("cleave: out of memory\n", stderr);
    _exit(STATUS_FAILED);
}

/* Large arrays are mostly read at random, where huge pages save a miss in the page tables. */
static void *prefer_huge_pages(void *memory, size_t size) {
    size_t skew = size >= HUGE_BYTES ? (uintptr_t)memory % (uintptr_t)getpagesize() : 0;
    if (size >= HUGE_BYTES) madvise((char *)memory - skew, size + skew, MADV_HUGEPAGE);
    return memory;
}

/* A block is taken from the top of the heap, marked, and given back without being touched. */
void memory_expect_small_blocks(size_t size) {
    if (size < HUGE_BYTES) return;
    mallopt(M_TRIM_THRESHOLD, -1);
    mallopt(M_MMAP_MAX, 0);
    void *volatile block = malloc(size);
    if (block) free(prefer_huge_pages(block, size));
    mallopt(M_MMAP_MAX, DEFAULT_MMAP_MAX);
}

void *memory_zeroed(size_t count, size_t item_bytes) {
    return prefer_huge_pages(checked(calloc(count ? count : 1, item_bytes)), count * item_bytes);
}

void *memory_resize(void *items, size_t count, size_t item_bytes) {
    return prefer_huge_pages(checked(reallocarray(items, count ? count : 1, item_bytes)),
                             count * item_bytes);
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t item_bytes) {
    if (count <= *capacity) return items;
    *capacity = count > 2 * *capacity ? count : 2 * *capacity;
    return memory_resize(items, *capacity, item_bytes);
}

void *memory_grow_zeroed(void *items, size_t *capacity, size_t count, size_t item_bytes) {
    size_t old = *capacity;
    char *grown = memory_grow(items, capacity, count, item_bytes);
    memset(grown + old * item_bytes, 0, (*capacity - old) * item_bytes);
    return grown;
}

char *memory_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}
