/* Who waits for which round, or for all to be quiet.
 *
 * A million vertices mostly wait for the same few rounds. So they share a bell for each round, and
 * only the bells are in a heap. Those who wait for one round wake in the order in which they began
 * to. */
#pragma once

#include <stdbool.h>

#include "support/timers.h"

/* Lives inside its owner. A zeroed alarm is not set. */
typedef struct {
    struct bell *bell;
    uint32_t position;
} alarm_entry;

typedef struct bell {
    timer timer;
    uint64_t round;
    alarm_entry **entries; /* NULL where one was cancelled. */
    size_t count, capacity, live;
} bell;

enum { RECENT_BELLS = 64 };

/* A zeroed one is empty. */
typedef struct {
    timers bells;
    bell **recent; /* By round modulo RECENT_BELLS. On a miss, a round gets a second bell. */
    uint64_t bells_made;
    bell quiet;
} alarms;

/* Each replaces what the alarm was set to. The round TIMER_NEVER cancels it. */
void alarms_set(alarms *a, alarm_entry *entry, uint64_t round);
void alarms_set_quiet(alarms *a, alarm_entry *entry);

static inline uint64_t alarms_next_round(const alarms *a) { return timers_next_due(&a->bells); }
static inline bool alarms_await_quiet(const alarms *a) { return a->quiet.live > 0; }

/* Each cancels the alarms that it rings. `wake` must not set any. */
typedef void alarm_handler(alarm_entry *entry);
void alarms_ring(alarms *a, uint64_t round, alarm_handler *wake);
void alarms_ring_quiet(alarms *a, alarm_handler *wake);

/* No alarm may be set. */
void alarms_free(alarms *a);
