#include "run/base/trace.h"

#include <stdlib.h>

#include "support/memory.h"

enum { MOST_ROUNDS = 200000, MOST_ITEMS = 3000000 };

static bool takes_details(const trace *t) { return t->detailed_rounds == t->round_count; }

void trace_add(trace *t, trace_list *list, uint32_t item) {
    if (!takes_details(t) || t->round_count == MOST_ROUNDS) return;
    list->items = memory_grow(list->items, &list->capacity, list->count + 1, sizeof item);
    list->items[list->count++] = item;
}

void trace_end_round(trace *t, uint64_t clock, uint64_t messages, size_t phase) {
    if (t->round_count == MOST_ROUNDS) return;
    t->detailed_rounds += takes_details(t) && t->awake.count + t->spoke.count <= MOST_ITEMS;
    t->rounds = memory_grow(t->rounds, &t->round_capacity, t->round_count + 1, sizeof *t->rounds);
    t->rounds[t->round_count++] =
        (trace_round){clock, messages, (uint32_t)phase, t->awake.count, t->spoke.count};
}

void trace_end_last_step(trace *t, uint64_t messages) {
    if (t->round_count == 0 || t->round_count == MOST_ROUNDS) return;
    t->rounds[t->round_count - 1].messages += messages;
    t->rounds[t->round_count - 1].spoke_end = t->spoke.count;
}

void trace_free(trace *t) {
    free(t->rounds);
    free(t->awake.items);
    free(t->spoke.items);
}
