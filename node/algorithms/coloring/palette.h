/* The colours of a vertex's edges, and the set of them as bits, which is how neighbours hear it. */
#pragma once

#include "common/arithmetic.h"

typedef struct {
    cleave_vertex *v;
    uint64_t *color; /* By port. */
    uint64_t size;
    uint64_t *used;
    size_t used_words; /* The later ones are zero. */
} palette;

static inline uint64_t *color_set(cleave_vertex *v, uint64_t size) {
    return cleave_alloc(v, size / 64 + 1, sizeof(uint64_t));
}

static inline bool color_set_has(const uint64_t *set, uint64_t color) {
    return set[color / 64] >> color % 64 & 1;
}

static inline void color_set_add(uint64_t *set, uint64_t color) {
    set[color / 64] |= 1ULL << color % 64;
}

static inline palette palette_open(cleave_vertex *v, uint64_t size, uint64_t *color) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) color[port] = CLEAVE_UNDECIDED;
    return (palette){v, color, size, color_set(v, size), 1};
}

static inline void palette_use(palette *p, uint32_t port, uint64_t color) {
    if (color >= p->size) return;
    p->color[port] = color;
    color_set_add(p->used, color);
    p->used_words = larger(p->used_words, color / 64 + 1);
}
