/* Strict parsing of the numbers that people type. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define BILLION UINT64_C(1000000000)

/* Decimal digits and nothing else, with a value from `least` to `most`. */
bool number_parse(const char *text, uint64_t least, uint64_t most, uint64_t *value);

/* A decimal such as 2, .5, 0.001 or 1e-3, exactly, in billionths. Anything finer is refused. */
bool number_parse_e9(const char *text, uint64_t *billionths);
