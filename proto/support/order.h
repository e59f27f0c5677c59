/* Comparisons for qsort and bsearch. They serve a struct too, if the number is its first member. */
#pragma once

#include <stdint.h>
#include <stdlib.h>

static inline int order_u32(const void *a, const void *b) {
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static inline int order_u64(const void *a, const void *b) {
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* qsort, for items that are often in order already. It accepts NULL for no items. */
static inline void order_sort(void *items, size_t count, size_t item_bytes,
                              int (*compare)(const void *a, const void *b)) {
    const char *first = items;
    size_t sorted = 1;
    while (sorted < count &&
           compare(first + (sorted - 1) * item_bytes, first + sorted * item_bytes) <= 0)
        sorted++;
    if (sorted < count) qsort(items, count, item_bytes, compare);
}
