/* --vary NAME=LIST: turns the words of a sweep into one command line for each combination of
 * values, a *variant*. In a variant, each {NAME} is replaced by its value. */
#pragma once

#include <stddef.h>

#include "support/error.h"
#include "text/word_list.h"

typedef struct {
    word_list pattern; /* The words of the command, without --vary. */
    word_list names;
    word_list *values; /* For each name. */
    size_t count;      /* Of variants. It is 1 without --vary. */
    word_list first;   /* The words of the first variant. */
} variant_set;

/* Takes each --vary out of `argv`, which ends with NULL, and leaves the first variant there.
 * `set` starts as zeros, and has to be freed even on failure. */
bool variants_take(variant_set *set, char **argv, error *err);
void variants_free(variant_set *set);

/* The value that the name at this position has in a variant. The last name changes fastest. */
const char *variants_value(const variant_set *set, size_t variant, size_t name);

/* Appends copies of the variant's words to `words`. */
void variants_spell(const variant_set *set, size_t variant, word_list *words);
