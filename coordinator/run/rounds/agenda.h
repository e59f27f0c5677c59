/* The visible faults that strike at a time on the clock: crashes, reboots and forgeries with `at`.
 * Each needs a step at that time, even if no vertex would be awake then. */
#pragma once

#include "faults/faults.h"
#include "support/timers.h"

/* A zeroed agenda is empty. */
typedef struct {
    timers queue;
    struct agenda_entry *entries;
} agenda;

bool agenda_takes(const fault *f);
/* The faults have to be aimed. */
agenda agenda_make(const fault_list *faults);
static inline uint64_t agenda_next_clock(const agenda *a) { return timers_next_due(&a->queue); }
/* Gives the next fault that is due at `clock` and sets its target, or gives NULL. */
fault *agenda_take(agenda *a, uint64_t clock, uint32_t *target);
void agenda_free(agenda *a);
