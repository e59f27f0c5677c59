/* A queue of timers on the round clock. Timers that are due together leave in a fixed order. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define TIMER_NEVER UINT64_MAX

/* Lives inside its owner. A zeroed timer is not set. */
typedef struct {
    size_t position; /* In the heap, from 1. */
} timer;

typedef struct {
    struct timer_entry *heap;
    size_t count, capacity;
} timers;

/* Sets or moves a timer, and cancels it if `due` is TIMER_NEVER. The lower `order` wins a tie. */
void timers_set(timers *queue, timer *t, uint64_t due, uint64_t order);
void timers_cancel(timers *queue, timer *t);

uint64_t timers_next_due(const timers *queue);

/* Removes and returns the first timer that is due by `now`, or NULL. */
timer *timers_pop(timers *queue, uint64_t now);
void timers_free(timers *queue);
