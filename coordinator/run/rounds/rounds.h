/* Drives the barrier with the processes' frames, and keeps the counts of rounds and messages.
 *
 * Step k is round k: the vertices read, compute and send. The last step, in which the last vertex
 * returns, delivers nothing and is not counted. */
#pragma once

#include "run/processes/recovery.h"
#include "wide_sum.h"

typedef struct {
    const run_inputs *given;
    run_status *status;
    run_record *record;
    barrier *barrier;
    roster *roster;
    recovery *recovery;
    uint32_t *first_unfinished; /* By process: the first of its vertices that has not returned. */
    size_t phase;               /* Index into the record's phases. */
    wide_sum terms;             /* Those for the global sum, since the last global wait. */

    /* Of the current step: */
    bool step_is_recorded;           /* Its counts are in the record. */
    char next_phase[MAX_NAME_BYTES]; /* The phase that a vertex began in it, or empty. */
    uint64_t step_messages;
    uint64_t oversize_bytes; /* The size of the largest message over --congest, or 0. */
    slot_edge oversize;
} rounds;

void rounds_init(rounds *r, recovery *recovers, barrier *b);
void rounds_free(rounds *r);

/* Takes FRAME_DONE. */
void rounds_on_done(rounds *r, uint32_t process, wire_reader *in);

/* The next three are for when the barrier awaits no process, and are called in this order. */

/* Adds the step's counts to the record. A second call does nothing. */
void rounds_record_step(rounds *r);
/* Whether there is a next step. If not, every vertex has returned or is stuck, or a failure has
 * been recorded. */
bool rounds_can_continue(rounds *r);
void rounds_begin_next(rounds *r);

/* Names a vertex that has not returned. */
phrase rounds_describe_unfinished(const rounds *r);
