#include "engine/alarms.h"

#include <assert.h>
#include <stdlib.h>

#include "support/memory.h"

static void retire(alarms *a, wake_bucket *b) {
    b->count = b->live = 0;
    if (b == &a->quiet) return;
    if (a->recent[b->round % RECENT_BUCKETS] == b) a->recent[b->round % RECENT_BUCKETS] = NULL;
    timers_cancel(&a->buckets, &b->timer);
    free(b->entries);
    free(b);
}

static void cancel(alarms *a, alarm_entry *entry) {
    wake_bucket *b = entry->bucket;
    if (!b) return;
    assert(b->entries[entry->position] == entry);
    b->entries[entry->position] = NULL;
    entry->bucket = NULL;
    if (--b->live == 0) retire(a, b);
}

static void close_gaps(wake_bucket *b) {
    uint32_t kept = 0;
    for (size_t i = 0; i < b->count; i++) {
        if (!b->entries[i]) continue;
        b->entries[i]->position = kept;
        b->entries[kept++] = b->entries[i];
    }
    b->count = kept;
}

static void join(wake_bucket *b, alarm_entry *entry) {
    if (b->count == b->capacity && b->live <= b->count / 2) close_gaps(b);
    b->entries = memory_grow(b->entries, &b->capacity, b->count + 1, sizeof(alarm_entry *));
    *entry = (alarm_entry){b, (uint32_t)b->count};
    b->entries[b->count++] = entry;
    b->live++;
}

static wake_bucket *bucket_for(alarms *a, uint64_t round) {
    if (!a->recent) a->recent = memory_zeroed(RECENT_BUCKETS, sizeof(wake_bucket *));
    wake_bucket **recent = &a->recent[round % RECENT_BUCKETS];
    if (*recent && (*recent)->round == round) return *recent;
    *recent = memory_zeroed(1, sizeof **recent);
    (*recent)->round = round;
    timers_set(&a->buckets, &(*recent)->timer, round, a->buckets_made++);
    return *recent;
}

void alarms_set(alarms *a, alarm_entry *entry, uint64_t round) {
    if (entry->bucket && entry->bucket != &a->quiet && entry->bucket->round == round) return;
    cancel(a, entry);
    if (round != TIMER_NEVER) join(bucket_for(a, round), entry);
}

void alarms_set_quiet(alarms *a, alarm_entry *entry) {
    if (entry->bucket == &a->quiet) return;
    cancel(a, entry);
    join(&a->quiet, entry);
}

static void ring(alarms *a, wake_bucket *b, alarm_handler *wake) {
    enum { AHEAD = 8 };
    for (size_t i = 0; i < b->count; i++) {
        if (i + AHEAD < b->count) __builtin_prefetch(b->entries[i + AHEAD], 1);
        if (!b->entries[i]) continue;
        b->entries[i]->bucket = NULL;
        wake(b->entries[i]);
    }
    retire(a, b);
}

void alarms_ring(alarms *a, uint64_t round, alarm_handler *wake) {
    for (timer *due; (due = timers_pop(&a->buckets, round));)
        ring(a, CONTAINER_OF(due, wake_bucket, timer), wake);
}

void alarms_ring_quiet(alarms *a, alarm_handler *wake) { ring(a, &a->quiet, wake); }

void alarms_free(alarms *a) {
    assert(a->buckets.count == 0 && a->quiet.live == 0);
    timers_free(&a->buckets);
    free(a->recent);
    free(a->quiet.entries);
}
