/* Runs streams of trials on all workers.
 *
 * The trials of a stream are judged in the order in which they were made, whichever worker is the
 * quicker, and the stream ends with the first that fails. So cores and timing decide nothing. */
#pragma once

#include "hunt/judge.h"
#include "hunt/progress.h"
#include "hunt/workers.h"

/* A run that fails. A zeroed one is none. */
typedef struct {
    trial trial;
    ruling ruling;
} finding;

typedef struct {
    /* Makes the next trial, or gives false. It runs ahead, so it must not depend on `take`. */
    bool (*make)(void *context, trial *t);
    /* Gets each trial that has passed, and may move it away. It may be NULL. */
    void (*take)(void *context, trial *t);
    void *context;
    size_t length; /* About how many trials there are, so that each worker gets some. */
} trial_stream;

typedef struct {
    workers workers;
    judge judge;
    progress *progress;
    uint64_t step_timeout_ms;
    bool isolates;       /* Each trial gets a fresh process. */
    double trial_ns;     /* The time of a trial in the latest batch, or 0. */
    uint64_t runs, work; /* Of all the trials that have passed. */
} tester;

typedef enum { STREAM_PASSED, STREAM_FAILED, STREAM_CUT } stream_end;

/* STREAM_FAILED replaces `*found`. STREAM_CUT has its reason in the progress. */
stream_end tester_run(tester *t, trial_stream stream, finding *found);
/* If the trial passes, it gives the fingerprint of its outputs. */
stream_end tester_run_one(tester *t, const trial *one, uint64_t *fingerprint, finding *found);
/* Runs a trial twice in one process. If that makes a difference, the program keeps state between
 * runs, and so it sets `isolates`. If two processes differ too, the program is erratic. */
stream_end tester_probe(tester *t, const trial *first, finding *found);
