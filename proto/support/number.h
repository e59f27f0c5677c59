/* Strict parsing of the numbers that people type. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define BILLION UINT64_C(1000000000)

/* Decimal digits and nothing else, with a value from `least` to `most`. */
bool number_parse(const char *text, uint64_t least, uint64_t most, uint64_t *value);

/* A decimal such as 2, .5, 0.001 or 1e-3, exactly, in billionths. Anything finer is refused. */
bool number_parse_e9(const char *text, uint64_t *billionths);

/* A decimal such as -2, .5 or 1e-3, or an infinity such as inf. NaN is refused. */
bool number_parse_real(const char *text, double *value);

/* The shortest text that reads back as the same number. A finite one has a point or an exponent. */
typedef struct {
    char text[32];
} number_text;
number_text number_format_real(double value);

/* A double as the 64 bits that it consists of, and back. */
static inline uint64_t number_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double number_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
