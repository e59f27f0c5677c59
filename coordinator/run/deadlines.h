/* The time limits of a run.
 *
 * One stuck vertex makes its neighbours wait too. So when a limit is reached the run stands still
 * for a roll call, and the error names those that do not answer. */
#pragma once

#include "run/parts.h"

typedef struct {
    run_parts *run;
    uint64_t started_ms;
    uint64_t roll_call_ms;  /* When a time limit was reached, or 0. */
    uint64_t console_bytes; /* What standard error had taken at the last check. */
    bool *unanswered;       /* By process: whether its answer to the roll call is missing. */
} deadlines;

void deadlines_init(deadlines *d, run_parts *r);
void deadlines_free(deadlines *d);

/* Records a failure if a limit has passed. Call it at each tick. */
void deadlines_check(deadlines *d);
/* Counts a frame from a process as its answer to the roll call, if it is one. */
void deadlines_on_frame(deadlines *d, uint32_t process, uint64_t type);
/* How long the end of the run may wait for the reader of standard error. */
uint64_t deadlines_left_for_console_ms(const deadlines *d);
static inline bool deadlines_hold_the_run(const deadlines *d) { return d->roll_call_ms != 0; }
