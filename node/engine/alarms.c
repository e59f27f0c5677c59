#include "engine/alarms.h"

#include <stdlib.h>

#include "support/memory.h"

static void retire(alarms *a, bell *b) {
    b->count = b->live = 0;
    if (b == &a->quiet) return;
    if (a->recent[b->round % RECENT_BELLS] == b) a->recent[b->round % RECENT_BELLS] = NULL;
    timers_cancel(&a->bells, &b->timer);
    free(b->entries);
    free(b);
}

static void cancel(alarms *a, alarm_entry *entry) {
    bell *b = entry->bell;
    if (!b) return;
    b->entries[entry->position] = NULL;
    entry->bell = NULL;
    if (--b->live == 0) retire(a, b);
}

static void close_gaps(bell *b) {
    uint32_t kept = 0;
    for (size_t i = 0; i < b->count; i++) {
        if (!b->entries[i]) continue;
        b->entries[i]->position = kept;
        b->entries[kept++] = b->entries[i];
    }
    b->count = kept;
}

static void join(bell *b, alarm_entry *entry) {
    if (b->count == b->capacity && b->live <= b->count / 2) close_gaps(b);
    b->entries = memory_grow(b->entries, &b->capacity, b->count + 1, sizeof(alarm_entry *));
    *entry = (alarm_entry){b, (uint32_t)b->count};
    b->entries[b->count++] = entry;
    b->live++;
}

static bell *bell_for(alarms *a, uint64_t round) {
    if (!a->recent) a->recent = memory_zeroed(RECENT_BELLS, sizeof(bell *));
    bell **recent = &a->recent[round % RECENT_BELLS];
    if (*recent && (*recent)->round == round) return *recent;
    *recent = memory_zeroed(1, sizeof **recent);
    (*recent)->round = round;
    timers_set(&a->bells, &(*recent)->timer, round, a->bells_made++);
    return *recent;
}

void alarms_set(alarms *a, alarm_entry *entry, uint64_t round) {
    if (entry->bell && entry->bell != &a->quiet && entry->bell->round == round) return;
    cancel(a, entry);
    if (round != TIMER_NEVER) join(bell_for(a, round), entry);
}

void alarms_set_quiet(alarms *a, alarm_entry *entry) {
    if (entry->bell == &a->quiet) return;
    cancel(a, entry);
    join(&a->quiet, entry);
}

static void ring(alarms *a, bell *b, alarm_handler *wake) {
    enum { AHEAD = 8 };
    for (size_t i = 0; i < b->count; i++) {
        if (i + AHEAD < b->count) __builtin_prefetch(b->entries[i + AHEAD], 1);
        if (!b->entries[i]) continue;
        b->entries[i]->bell = NULL;
        wake(b->entries[i]);
    }
    retire(a, b);
}

void alarms_ring(alarms *a, uint64_t round, alarm_handler *wake) {
    for (timer *due; (due = timers_pop(&a->bells, round));)
        ring(a, CONTAINER_OF(due, bell, timer), wake);
}

void alarms_ring_quiet(alarms *a, alarm_handler *wake) { ring(a, &a->quiet, wake); }

void alarms_free(alarms *a) {
    timers_free(&a->bells);
    free(a->recent);
    free(a->quiet.entries);
}
