/* Stops processes for the fault `pause`, and continues each when its time is up. */
#pragma once

#include "run/fleet/fleet.h"
#include "support/timers.h"

typedef struct {
    fleet *fleet;
    struct process_pause *by_process;
    timers queue; /* In milliseconds of the loop's clock. */
    uv_timer_t alarm;
} pauses;

void pauses_init(pauses *p, fleet *f, uint32_t process_count);
/* Of two pauses that overlap, the one that ends later counts. */
void pauses_add(pauses *p, uint32_t process, uint64_t ms);
void pauses_free(pauses *p);
