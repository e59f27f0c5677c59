/* Where a run stands: its stage, its round, and the first cause of failure.
 *
 * Any module may record a failure here. That stops nothing by itself: run.c, which alone changes
 * the stage, sees it before the loop next waits. */
#pragma once

#include <uv.h>

#include "support/error.h"

/* A run moves down this list, or from any stage to the last. */
typedef enum { STAGE_JOIN, STAGE_CONNECT, STAGE_ROUNDS, STAGE_COLLECT, STAGE_STOP } run_stage;

/* A part of a message, such as "in round 7". */
typedef error phrase;

typedef struct {
    uv_loop_t *loop;
    run_stage stage;
    uint64_t round;       /* The latest that has begun, from 1. */
    uint64_t progress_ms; /* When the run last moved on. --round-timeout counts from here. */
    bool failed;
    error failure;
} run_status;

static inline uint64_t status_now_ms(const run_status *s) { return uv_now(s->loop); }
static inline void status_mark_progress(run_status *s) { s->progress_ms = status_now_ms(s); }

/* Whether the outcome is settled, so that news from the hosts no longer matters. */
static inline bool status_is_ending(const run_status *s) {
    return s->failed || s->stage == STAGE_STOP;
}

/* Records the cause of failure, unless the outcome is settled already. */
void status_fail(run_status *s, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* "during set-up", "in round 7" or "during collection". */
phrase status_moment(const run_status *s);
