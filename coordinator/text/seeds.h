/* The list of --seeds, such as 0..9 or 1,5,7. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "support/error.h"

typedef struct {
    uint64_t first, last;
} seed_range;

typedef struct {
    seed_range *ranges;
    size_t count;
} seed_list;

/* `seeds` starts as zeros. The caller frees its ranges, even on failure. */
bool seeds_parse(const char *text, seed_list *seeds, error *err);
