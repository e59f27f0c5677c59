/* The lists of a sweep: its seeds, its values of ε and its fault rates. */
#pragma once

#include "cli/request.h"

typedef struct {
    uint64_t first, last;
} seed_range;

typedef struct {
    char *text; /* As the user typed it. */
    uint64_t billionths;
} grid_fraction;

typedef struct {
    grid_fraction *items;
    size_t count;
} fraction_list;

typedef struct {
    seed_range *seeds;
    size_t seed_range_count;
    fraction_list eps;
    fraction_list rates; /* Without --rates there is one, whose text is NULL. */
} sweep_grid;

/* `grid` starts as zeros, and has to be freed even on failure. */
bool sweep_grid_parse(const request *r, sweep_grid *grid, error *err);
void sweep_grid_free(sweep_grid *grid);
