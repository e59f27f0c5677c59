/* Who waits for which round, or for all to be quiet.
 *
 * A million vertices mostly wait for the same few rounds. So they share a bucket for each round,
 * and only the buckets are in a heap. Those who wait for one round wake in the order in which they
 * began to. */
#pragma once

#include <stdbool.h>

#include "support/timers.h"

/* Lives inside its owner. A zeroed alarm is not set. */
typedef struct {
    struct wake_bucket *bucket;
    uint32_t position;
} alarm_entry;

typedef struct wake_bucket {
    timer timer;
    uint64_t round;
    alarm_entry **entries; /* NULL where one was cancelled. */
    size_t count, capacity, live;
} wake_bucket;

enum { RECENT_BUCKETS = 64 };

/* A zeroed one is empty. */
typedef struct {
    timers buckets;
    wake_bucket *
        *recent; /* By round modulo RECENT_BUCKETS. On a miss, a round gets a second bucket. */
    uint64_t buckets_made;
    wake_bucket quiet;
} alarms;

/* Each replaces what the alarm was set to. The round TIMER_NEVER cancels it. */
void alarms_set(alarms *a, alarm_entry *entry, uint64_t round);
void alarms_set_quiet(alarms *a, alarm_entry *entry);

static inline uint64_t alarms_next_round(const alarms *a) { return timers_next_due(&a->buckets); }
static inline bool alarms_await_quiet(const alarms *a) { return a->quiet.live > 0; }

/* Each cancels the alarms that it rings. `wake` must not set any. */
typedef void alarm_handler(alarm_entry *entry);
void alarms_ring(alarms *a, uint64_t round, alarm_handler *wake);
void alarms_ring_quiet(alarms *a, alarm_handler *wake);

/* No alarm may be set. */
void alarms_free(alarms *a);
