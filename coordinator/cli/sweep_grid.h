/* The axes of a sweep: its methods, its seeds, its values of ε and its fault rates. */
#pragma once

#include "cli/request.h"
#include "text/seeds.h"

typedef struct {
    char *text; /* As the user typed it. */
    uint64_t billionths;
} grid_fraction;

typedef struct {
    grid_fraction *items;
    size_t count;
} fraction_list;

typedef struct {
    task *tasks; /* One for each name in --method. */
    size_t task_count;
    seed_list seeds;
    fraction_list eps;
    fraction_list rates; /* Without --rates it has one item, whose text is NULL. */
} sweep_grid;

/* Parses the lists, and prepares `r` as experiment_prepare does. Each task gets the --set keys that
 * its method knows. `grid` starts as zeros, and has to be freed even on failure. */
bool sweep_grid_prepare(request *r, sweep_grid *grid, error *err);
void sweep_grid_free(sweep_grid *grid);

/* Warns of each --set whose key comes again later. */
void sweep_grid_warn_of_overridden_settings(const task *t);
