/* Edge colourings. Each takes a bound on the degree of the graph that it runs on, and gives a
 * colour to each port. An edge stays CLEAVE_UNDECIDED only if that bound is wrong or messages are
 * lost. */
#pragma once

#include <stdio.h>

#include "cleave.h"
#include "common/halting.h"

/* Uses colours below 2Δ - 1, and 6Δ + O(log* n) rounds. */
uint64_t panconesi_rizzi_colors(uint32_t max_degree);
uint64_t panconesi_rizzi_rounds(const cleave_vertex *v, uint32_t max_degree);
void panconesi_rizzi(cleave_vertex *v, uint32_t max_degree, halting halt, uint64_t *color);

/* Colours the undecided edges below 2Δ - 1, avoiding the colours already in `color`. Only the
 * vertices with such edges call it, all in the same round. Each returns when it is done, which
 * takes 6k + O(log* n) rounds if it and its neighbours have at most k such edges each. */
void color_last(cleave_vertex *v, uint64_t *color);

/* Uses colours below (2 + ε)Δ, by recursive degree splitting (Theorem 3.1). */
uint64_t color_by_splitting_rounds(const cleave_vertex *v, uint32_t max_degree, cleave_ratio eps);
void color_by_splitting(cleave_vertex *v, uint32_t max_degree, cleave_ratio eps, halting halt,
                        uint64_t *color);

/* Shows a child's edges as "part 3", and its colours as they will be after shift_colors. */
static inline void publish_numbered_part(cleave_vertex *part, uint64_t offset) {
    char name[24];
    snprintf(name, sizeof name, "part %u", cleave_group(part));
    cleave_publish_part(part, name, offset);
}

/* Moves a subgraph's colours up into its own share of the palette. */
static inline void shift_colors(const cleave_vertex *v, uint64_t *color, uint64_t offset) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (color[port] != CLEAVE_UNDECIDED) color[port] += offset;
}
