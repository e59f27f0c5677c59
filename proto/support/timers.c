#include "support/timers.h"

#include <stdbool.h>
#include <stdlib.h>

#include "support/memory.h"

typedef struct timer_entry {
    uint64_t due, order;
    timer *timer;
} entry;

static bool before(const entry *a, const entry *b) {
    return a->due != b->due ? a->due < b->due : a->order < b->order;
}

static void place(timers *queue, size_t position, entry e) {
    queue->heap[position] = e;
    e.timer->position = position;
}

/* Fills the hole at `position` with `e`, moving it up or down as far as it has to go. */
static void settle(timers *queue, size_t position, entry e) {
    entry *heap = queue->heap;
    for (; position > 1 && before(&e, &heap[position / 2]); position /= 2)
        place(queue, position, heap[position / 2]);
    for (size_t child; (child = 2 * position) <= queue->count; position = child) {
        if (child < queue->count && before(&heap[child + 1], &heap[child])) child++;
        if (!before(&heap[child], &e)) break;
        place(queue, position, heap[child]);
    }
    place(queue, position, e);
}

void timers_set(timers *queue, timer *t, uint64_t due, uint64_t order) {
    if (due == TIMER_NEVER) {
        timers_cancel(queue, t);
        return;
    }
    if (!t->position) {
        t->position = ++queue->count;
        queue->heap = memory_grow(queue->heap, &queue->capacity, queue->count + 1, sizeof(entry));
    }
    settle(queue, t->position, (entry){due, order, t});
}

void timers_cancel(timers *queue, timer *t) {
    if (!t->position) return;
    entry last = queue->heap[queue->count--];
    if (last.timer != t) settle(queue, t->position, last);
    t->position = 0;
}

uint64_t timers_next_due(const timers *queue) {
    return queue->count ? queue->heap[1].due : TIMER_NEVER;
}

timer *timers_pop(timers *queue, uint64_t now) {
    if (!queue->count || queue->heap[1].due > now) return NULL;
    timer *first = queue->heap[1].timer;
    timers_cancel(queue, first);
    return first;
}

void timers_free(timers *queue) {
    free(queue->heap);
    *queue = (timers){0};
}
