#include "hunt/walk.h"

#include <stdlib.h>

#include "support/memory.h"

/* ---- The terrain ---- */

terrain terrain_open(const case_space *space, const allowed_faults *allowed) {
    return (terrain){space, allowed, memory_zeroed(space->graph_count, sizeof(lie_book)),
                     memory_zeroed(space->graph_count, sizeof(size_t))};
}

void terrain_learn(terrain *t, const trial *run) {
    if (run->lists & LIST_CONTENTS) sites_learn_lies(&t->books[run->setting->key.graph_index], run);
}

bool terrain_use_new_lies(terrain *t) {
    bool has_new = false;
    for (size_t i = 0; i < t->space->graph_count; i++) {
        has_new |= t->known_lies[i] != t->books[i].count;
        t->known_lies[i] = t->books[i].count;
    }
    return has_new;
}

bool terrain_lacks_lies(const terrain *t) {
    for (size_t i = 0; i < t->space->graph_count; i++)
        if (t->books[i].is_full) return true;
    return false;
}

trial terrain_start(const terrain *t, const case_key *which) {
    return (trial){case_open(which, allowed_depth(t->allowed) > 0)};
}

static site_list find_sites(const terrain *t, const trial *run, size_t known_lies,
                            bool only_later) {
    site_list sites = {t->allowed, run, &t->books[run->setting->key.graph_index], known_lies};
    sites_find(&sites, only_later);
    return sites;
}

site_list terrain_sites(const terrain *t, const trial *run, bool only_later) {
    return find_sites(t, run, t->books[run->setting->key.graph_index].count, only_later);
}

void terrain_free(terrain *t) {
    for (size_t i = 0; i < t->space->graph_count; i++) lies_free(&t->books[i]);
    free(t->books);
    free(t->known_lies);
}

/* ---- Walks ---- */

walk walk_through_cases(const terrain *t) {
    return (walk){t, .next_case = case_key_first(t->space)};
}

walk walk_from(const terrain *t, const trial *parents, size_t count) {
    return (walk){t, .parents = parents, count};
}

static bool reach_a_site(walk *w) {
    while (w->site == w->sites.count && w->next_parent < w->parent_count) {
        const trial *parent = &w->parents[w->next_parent++];
        sites_free(&w->sites);
        w->sites = find_sites(w->terrain, parent,
                              w->terrain->known_lies[parent->setting->key.graph_index], true);
        w->site = 0;
    }
    return w->site < w->sites.count;
}

bool walk_next(walk *w, trial *next) {
    if (w->has_ended) return false;
    if (w->next_case.space) {
        *next = terrain_start(w->terrain, &w->next_case);
        w->has_ended = !case_key_advance(&w->next_case);
        return true;
    }
    if ((w->has_ended = !reach_a_site(w))) return false;
    const site *at = &w->sites.items[w->site];
    *next = trial_copy(w->sites.run);
    sites_strike(&w->sites, at, w->variant, &next->faults);
    w->variant = (w->variant + 1) % at->variants;
    w->site += w->variant == 0;
    return true;
}

void walk_free(walk *w) {
    case_key_free(&w->next_case);
    sites_free(&w->sites);
}
