/* Each vertex forwards the IDs that are new to it. When a round brings no new ID, the vertex knows
 * them all. A vertex that has seen more than SMALL_COMPONENT IDs sends an empty message instead. */
#include "coloring/component_size.h"

typedef struct {
    uint64_t ids[SMALL_COMPONENT + 1];
    uint32_t count;
} id_set;

static void read_ids(id_set *seen, cleave_message *m) {
    if (m->size == 0) seen->count = SMALL_COMPONENT + 1;
    while (m->size && seen->count <= SMALL_COMPONENT) {
        uint32_t at = 0;
        seen->ids[seen->count] = cleave_take(m);
        while (seen->ids[at] != seen->ids[seen->count]) at++;
        seen->count += at == seen->count;
    }
}

uint32_t component_size(cleave_vertex *v) {
    uint64_t start = cleave_round(v);
    id_set seen = {{cleave_id(v)}, 1};
    for (uint32_t sent = 0; sent < seen.count && seen.count <= SMALL_COMPONENT;) {
        cleave_broadcast_words(v, seen.ids + sent, seen.count - sent);
        sent = seen.count;
        cleave_next_round(v);
        for (cleave_message m; cleave_next_message(v, &m);) read_ids(&seen, &m);
    }
    if (seen.count > SMALL_COMPONENT) cleave_broadcast_words(v, NULL, 0);
    cleave_sleep_until(v, start + seen.count);
    cleave_clear_inbox(v);
    return seen.count;
}
