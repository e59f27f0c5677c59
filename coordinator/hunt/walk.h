/* Goes through the schedules that have one fault more than some runs, or through all cases with no
 * fault. */
#pragma once

#include "hunt/sites.h"

/* What all the walks of a hunt share. */
typedef struct {
    const case_space *space;
    const allowed_faults *allowed;
    lie_book *books;    /* By graph. */
    size_t *known_lies; /* By graph: how many lies the walks use. It changes only between levels. */
} terrain;

typedef struct {
    const terrain *terrain;
    bool has_ended;

    case_key next_case; /* Its space is NULL unless the walk goes through the cases. */

    const trial *parents;
    size_t parent_count, next_parent;
    site_list sites;
    size_t site;
    uint64_t variant;
} walk;

terrain terrain_open(const case_space *space, const allowed_faults *allowed);
/* Notes the lies in a run's listing, if there may be traitors. */
void terrain_learn(terrain *t, const trial *run);
/* Lets the walks use the lies learned so far, and tells whether there were new ones. */
bool terrain_use_new_lies(terrain *t);
bool terrain_lacks_lies(const terrain *t);
/* A trial with no fault. */
trial terrain_start(const terrain *t, const case_key *which);
/* The sites of a run, with all the lies learned so far. See sites_find. */
site_list terrain_sites(const terrain *t, const trial *run, bool only_later);
void terrain_free(terrain *t);

walk walk_through_cases(const terrain *t);
walk walk_from(const terrain *t, const trial *parents, size_t count);
bool walk_next(walk *w, trial *next);
void walk_free(walk *w);
