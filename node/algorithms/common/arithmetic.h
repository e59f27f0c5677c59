/* Exact arithmetic for the guaranteed bounds, and logarithms for the lengths of schedules. */
#pragma once

#include <assert.h>
#include <math.h>

#include "cleave.h"

static inline uint64_t smaller(uint64_t a, uint64_t b) { return a < b ? a : b; }
static inline uint64_t larger(uint64_t a, uint64_t b) { return a > b ? a : b; }
static inline uint64_t divide_up(uint64_t a, uint64_t b) { return a / b + (a % b != 0); }

/* whole + ε, and r / divisor. */
static inline cleave_ratio ratio_plus(uint64_t whole, cleave_ratio eps) {
    return (cleave_ratio){whole * eps.denominator + eps.numerator, eps.denominator};
}
static inline cleave_ratio ratio_over(cleave_ratio r, uint64_t divisor) {
    return (cleave_ratio){r.numerator, r.denominator * divisor};
}

/* (1 + ε)/2. */
static inline cleave_ratio just_over_half(cleave_ratio eps) {
    return ratio_over(ratio_plus(1, eps), 2);
}

/* ⌊r·x⌋ and ⌈r·x⌉. */
static inline uint64_t times_down(cleave_ratio r, uint32_t x) {
    assert(r.denominator > 0);
    return (uint64_t)((unsigned __int128)r.numerator * x / r.denominator);
}
static inline uint64_t times_up(cleave_ratio r, uint32_t x) {
    return times_down(r, x) + ((unsigned __int128)r.numerator * x % r.denominator != 0);
}

static inline double ratio_value(cleave_ratio r) {
    return (double)r.numerator / (double)r.denominator;
}

/* Rounds up, and saturates at 2⁶². */
static inline uint64_t round_up(double x) { return x < 0x1p62 ? (uint64_t)ceil(x) : 1ULL << 62; }

/* The result is at least 1, so that tiny graphs need no special case. */
static inline double log_base(double base, double x) { return x > base ? log(x) / log(base) : 1; }

/* A fixed hash, for a choice that should look random but must not depend on the seed. */
static inline uint64_t scramble(uint64_t x) {
    for (int i = 0; i < 3; i++) x = (x ^ x >> 31) * 0xd6e8feb86659fd93;
    return x;
}
