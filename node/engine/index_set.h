/* A set of numbers below a size, which can be walked in order at a cost that follows its members
 * more than its size. It is a bit per number, and a bit per word of those. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "support/memory.h"

#define INDEX_NONE UINT32_MAX

typedef struct {
    uint64_t *words, *used_words;
    uint32_t size, count;
} index_set;

static inline index_set index_set_open(uint32_t size) {
    uint64_t *words = memory_zeroed((size_t)size / 64 + size / 4096 + 2, sizeof *words);
    return (index_set){words, words + size / 64 + 1, size, 0};
}

static inline void index_set_close(index_set *s) { free(s->words); }

static inline bool index_set_has(const index_set *s, uint32_t index) {
    return s->words[index / 64] >> index % 64 & 1;
}

/* Gives false if it was a member already. */
static inline bool index_set_add(index_set *s, uint32_t index) {
    if (index_set_has(s, index)) return false;
    s->words[index / 64] |= 1ULL << index % 64;
    s->used_words[index / 4096] |= 1ULL << index / 64 % 64;
    s->count++;
    return true;
}

/* The index has to be in the set. */
static inline void index_set_remove(index_set *s, uint32_t index) {
    s->count--;
    if (!(s->words[index / 64] &= ~(1ULL << index % 64)))
        s->used_words[index / 4096] &= ~(1ULL << index / 64 % 64);
}

/* The least member from `index` on, which may be `size`. Gives INDEX_NONE if there is none. */
static inline uint32_t index_set_next(const index_set *s, uint32_t index) {
    uint64_t rest = s->words[index / 64] >> index % 64;
    if (rest) return index + (uint32_t)__builtin_ctzll(rest);
    uint32_t group = index / 4096;
    uint64_t later = s->used_words[group] & ~1ULL << index / 64 % 64;
    while (!later && group < s->size / 4096) later = s->used_words[++group];
    if (!later) return INDEX_NONE;
    uint32_t word = 64 * group + (uint32_t)__builtin_ctzll(later);
    return 64 * word + (uint32_t)__builtin_ctzll(s->words[word]);
}

static inline void index_set_clear(index_set *s) {
    for (uint32_t group = 0; s->count && group <= s->size / 4096; group++)
        for (uint64_t *used = &s->used_words[group]; *used; *used &= *used - 1)
            s->words[64 * group + (uint32_t)__builtin_ctzll(*used)] = 0;
    s->count = 0;
}
