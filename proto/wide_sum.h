/* A sum of 64-bit numbers that cannot overflow on the way, so that their order does not matter. */
#pragma once

#include "wire.h"

/* In two's complement of 128 bits. A zeroed sum is 0. */
typedef struct {
    uint64_t low, high;
} wide_sum;

static inline wide_sum wide_sum_of(int64_t term) {
    return (wide_sum){(uint64_t)term, term < 0 ? UINT64_MAX : 0};
}

static inline wide_sum wide_sum_add(wide_sum a, wide_sum b) {
    uint64_t low = a.low + b.low;
    return (wide_sum){low, a.high + b.high + (low < a.low)};
}

/* If it does, its value is `(int64_t)sum.low`. */
static inline bool wide_sum_fits(wide_sum sum) {
    return sum.high == wide_sum_of((int64_t)sum.low).high;
}

static inline void wide_sum_put(buffer *out, wide_sum sum) {
    wire_put(out, sum.low);
    wire_put(out, sum.high);
}

static inline wide_sum wide_sum_get(wire_reader *in) {
    uint64_t low = wire_get(in);
    return (wide_sum){low, wire_get(in)};
}
