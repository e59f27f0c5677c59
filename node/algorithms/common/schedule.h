/* Fixed schedules, which let a vertex sleep through every step of a loop that does not concern it.
 *
 * All vertices call a subroutine with a schedule in the same round, and return from it in the same
 * round. Its companion function NAME_rounds gives the number of rounds in between. */
#pragma once

#include "cleave.h"

/* `count` slots of `rounds` rounds each. A message arrives in the slot in which it was sent. */
typedef struct {
    uint64_t start, rounds, count;
} schedule;

static inline schedule schedule_from_now(cleave_vertex *v, uint64_t rounds, uint64_t count) {
    cleave_clear_inbox(v);
    cleave_add(v, cleave_round(v), cleave_multiply(v, rounds, count));
    return (schedule){cleave_round(v), rounds, count};
}

static inline uint64_t schedule_slot_start(const schedule *s, uint64_t slot) {
    return s->start + s->rounds * (slot < s->count ? slot : s->count);
}

/* Sleeps until mail comes or slot `wanted` starts, and returns the current slot. With `wanted`
 * CLEAVE_NEVER it waits for mail only. The result is `count` once the schedule is over. */
static inline uint64_t schedule_wait(cleave_vertex *v, const schedule *s, uint64_t wanted) {
    if (!cleave_has_mail(v)) cleave_wait(v, schedule_slot_start(s, wanted));
    uint64_t slot = (cleave_round(v) - s->start) / s->rounds;
    return slot < s->count ? slot : s->count;
}
