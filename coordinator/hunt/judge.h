/* Judges the runs of a hunt with the verifiers of any run. Many runs have one outcome, so it keeps
 * the verdicts in a table of a fixed size, and asks a user's checker once for each. */
#pragma once

#include "hunt/trial.h"
#include "report/outcome.h"
#include "wire.h"

typedef struct {
    bool asks; /* --ask: the process that started the hunt has a verdict too; see question.h. */
    uint64_t check_timeout_ms;
    uint64_t *verdicts; /* NULL before the first. */
} judge;

typedef struct {
    int status; /* As a run would exit. */
    bool hung;
    uint64_t outcome; /* The fingerprint of what the vertices output, if the run finished. */
    uint64_t work;    /* See trials.h. */
    error cause;      /* It may be empty. The run that confirms a finding has the full one. */
} ruling;

/* Both give false if a checker failed to give a verdict. */

/* Takes a worker's answer, and moves its listing to the trial. */
bool judge_trial(judge *j, trial *t, bytes said, ruling *r, error *err);
/* Takes a run that was no trial. It adds the verdict of --ask to the outcome. */
bool judge_run(judge *j, const hunt_case *c, outcome *o, ruling *r, error *err);

void judge_free(judge *j);
