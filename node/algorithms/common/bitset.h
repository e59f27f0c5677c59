/* Sets of numbers below a size, a bit each. */
#pragma once

#include "cleave.h"

static inline size_t bitset_words(uint64_t size) { return size / 64 + 1; }

static inline uint64_t *bitset(cleave_vertex *v, uint64_t size) {
    return cleave_alloc(v, bitset_words(size), sizeof(uint64_t));
}

static inline bool bitset_has(const uint64_t *set, uint64_t item) {
    return set[item / 64] >> item % 64 & 1;
}

static inline void bitset_add(uint64_t *set, uint64_t item) { set[item / 64] |= 1ULL << item % 64; }
