/* Descriptions of the form KIND:key=value,key=value. A backslash keeps a comma in a value. */
#pragma once

#include "support/error.h"
#include "text/text.h"

enum { SPEC_MAX_PAIRS = 16 };

typedef struct {
    bytes kind;
    struct {
        bytes key, value;
        bool taken;
    } pairs[SPEC_MAX_PAIRS];
    size_t count;
    bytes asked[2 * SPEC_MAX_PAIRS]; /* The keys that spec_take was called with. */
    size_t asked_count;
} spec;

/* The result points into `text`. */
bool spec_parse(spec *s, bytes text, error *err);
/* The value of `key`, which is never empty, or else `fallback`. */
bytes spec_take(spec *s, bytes key, bytes fallback);
/* Fails if the spec has a key that spec_take never asked for. The error lists the known keys. */
bool spec_all_taken(const spec *s, error *err);

bool spec_number(bytes key, bytes text, uint64_t least, uint64_t most, uint64_t *value, error *err);
bool spec_probability(bytes key, bytes text, uint64_t *billionths, error *err);
/* The value of `at`: a time T, or a span T..U. */
bool spec_span(bytes text, uint64_t *first, uint64_t *last, error *err);
/* An empty text stands for no. */
bool spec_yes_or_no(const char *key, bytes text, bool *value, error *err);
