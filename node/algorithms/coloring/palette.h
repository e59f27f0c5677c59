/* The colours of a vertex's edges: by port, and as a bit set that can be sent to a neighbour. */
#pragma once

#include "common/arithmetic.h"
#include "common/bitset.h"
#include "common/ports.h"

typedef struct {
    cleave_vertex *v;
    uint64_t *color; /* By port. */
    uint64_t size;
    uint64_t *used;
    size_t used_words;  /* The words of `used` from this index on are zero. */
    uint32_t uncolored; /* The number of ports without a colour. */
} palette;

static inline palette palette_open(cleave_vertex *v, uint64_t size, uint64_t *color) {
    fill_ports(v, color, CLEAVE_UNDECIDED);
    return (palette){v, color, size, bitset(v, size), 1, cleave_degree(v)};
}

static inline void palette_forbid(palette *p, uint64_t color) {
    if (color >= p->size) return;
    bitset_add(p->used, color);
    p->used_words = larger(p->used_words, color / 64 + 1);
}

static inline void palette_use(palette *p, uint32_t port, uint64_t color) {
    if (color >= p->size) return;
    p->uncolored -= p->color[port] == CLEAVE_UNDECIDED;
    p->color[port] = color;
    cleave_publish(p->v, port, color);
    palette_forbid(p, color);
}

/* The lowest colour that is free here and at a neighbour, whose set of colours is the message. */
static inline uint64_t palette_lowest_free(const palette *p, cleave_message *m) {
    for (uint64_t word = 0;; word++) {
        uint64_t taken = cleave_take(m) | (word < p->used_words ? p->used[word] : 0);
        if (~taken) return 64 * word + (uint64_t)__builtin_ctzll(~taken);
    }
}
