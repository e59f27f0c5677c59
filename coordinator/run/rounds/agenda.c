#include "run/rounds/agenda.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"

/* A crash has an entry for each target. Any other fault has one, which moves through the targets of
 * each time in its span. */
typedef struct agenda_entry {
    timer timer;
    fault *fault;
    uint64_t clock, target_index;
} agenda_entry;

/* A forgery with a chance only replaces messages that are sent anyway. */
bool agenda_takes(const fault *f) {
    fault_action action = f->kind->action;
    return f->by_clock && (action == ACTION_CRASH || action == ACTION_REBOOT ||
                           (action == ACTION_FORGE && f->p_e9 == BILLION));
}

static void schedule(agenda *a, agenda_entry *e) {
    timers_set(&a->queue, &e->timer, e->clock, (uint64_t)(e - a->entries));
}

/* Passes over the targets that the fault's chance spares, from the entry's own on. */
static void schedule_next_hit(agenda *a, agenda_entry *e) {
    fault *f = e->fault;
    e->target_index += fault_spared(f);
    e->clock += e->target_index / f->target_count;
    e->target_index %= f->target_count;
    if (e->clock <= f->last_time) schedule(a, e);
}

static size_t count_entries(const fault *f) {
    if (!agenda_takes(f) || !f->p_e9) return 0;
    return f->kind->action == ACTION_CRASH ? f->target_count : f->target_count > 0;
}

agenda agenda_make(const fault_list *faults) {
    size_t count = 0;
    for (size_t i = 0; i < faults->count; i++) count += count_entries(&faults->items[i]);
    agenda a = {.entries = memory_zeroed(count, sizeof *a.entries)};
    agenda_entry *e = a.entries;
    for (size_t i = 0; i < faults->count; i++) {
        fault *f = &faults->items[i];
        for (size_t target = 0; target < count_entries(f); target++, e++) {
            uint64_t span = f->last_time - f->first_time;
            *e = (agenda_entry){.fault = f, f->first_time, target};
            if (f->kind->action == ACTION_CRASH && span)
                e->clock += random_below(fault_random(f), span + 1);
            (f->kind->action == ACTION_CRASH ? schedule : schedule_next_hit)(&a, e);
        }
    }
    return a;
}

fault *agenda_take(agenda *a, uint64_t clock, uint32_t *target) {
    timer *due = timers_pop(&a->queue, clock);
    if (!due) return NULL;
    agenda_entry *e = CONTAINER_OF(due, agenda_entry, timer);
    *target = e->fault->targets[e->target_index++];
    if (e->fault->kind->action != ACTION_CRASH) schedule_next_hit(a, e);
    return e->fault;
}

void agenda_free(agenda *a) {
    timers_free(&a->queue);
    free(a->entries);
}
