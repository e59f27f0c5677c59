/* Each vertex passes on the IDs that are new to it. A round that brings none shows that it knows
 * them all. One that knows too many sends an empty message instead, which says so. */
#include "coloring/census.h"

typedef struct {
    uint64_t ids[CENSUS_LIMIT + 1];
    uint32_t count;
} roll;

static void read_ids(roll *r, cleave_message *m) {
    if (m->size == 0) r->count = CENSUS_LIMIT + 1;
    while (m->size && r->count <= CENSUS_LIMIT) {
        uint32_t at = 0;
        r->ids[r->count] = cleave_take(m);
        while (r->ids[at] != r->ids[r->count]) at++;
        r->count += at == r->count;
    }
}

uint32_t census(cleave_vertex *v) {
    uint64_t start = cleave_round(v);
    roll r = {{cleave_id(v)}, 1};
    for (uint32_t told = 0; told < r.count && r.count <= CENSUS_LIMIT;) {
        cleave_broadcast_words(v, r.ids + told, r.count - told);
        told = r.count;
        cleave_next_round(v);
        for (cleave_message m; cleave_next_message(v, &m);) read_ids(&r, &m);
    }
    if (r.count > CENSUS_LIMIT) cleave_broadcast_words(v, NULL, 0);
    cleave_sleep_until(v, start + r.count);
    cleave_clear_inbox(v);
    return r.count;
}
