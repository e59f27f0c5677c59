/* The outer loop of every method with augmenting paths: searches, one after another, until no
 * source is left. A source takes part in each search. Any other vertex sleeps until one reaches it.
 *
 * With the paper's constants all searches are equally long, and in a split the threshold t falls to
 * the cap one step at a time (Lemma 3.2, Theorem C.1). With practical ones the searches start short
 * and grow, and each source lowers its own threshold geometrically. */
#pragma once

#include "common/halting.h"
#include "splitting/sides.h"

/* A series is the same at every vertex. It is the first member of flow_plan and of token_plan. */
typedef struct search_series {
    /* How long search number `index` takes. No later one is shorter. */
    uint64_t (*rounds)(const cleave_vertex *v, const struct search_series *series, uint64_t index);
    /* Takes part in the search that began at round `start`, and returns at its end. */
    void (*run)(sides *s, const struct search_series *series, uint64_t index, uint64_t start);
    uint64_t count;
    uint64_t total_rounds;  /* The exact sum over all searches, or 0 if the plan has none. */
    uint64_t per_threshold; /* Searches for each of the paper's steps of t, or 0. */
    /* If --set has fixed a budget, a source may never find a path. It may then give up from this
     * search on, when the other budgets have reached their largest. Otherwise CLEAVE_NEVER. */
    uint64_t give_up_from;
} search_series;

/* Sets the number of searches for a split of `nodes` nodes with at most `degree` edges each. All
 * nodes have the cap `cap`, or each has its own if `cap` is 0. */
void searches_plan_split(const cleave_vertex *v, search_series *series, uint64_t nodes,
                         uint32_t degree, uint32_t cap);

/* The rounds that searches_run takes with HALT_TOGETHER. With HALT_EARLY it ends by one global wait
 * as soon as no source is left, unless it follows the paper's steps of t. */
uint64_t searches_rounds(const cleave_vertex *v, const search_series *series);
void searches_run(sides *s, const search_series *series, halting halt);
