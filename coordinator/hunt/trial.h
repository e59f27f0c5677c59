/* A trial: a case and a schedule of exact faults, which a worker runs. */
#pragma once

#include "faults/struck.h"
#include "hunt/cases.h"
#include "trials.h"

/* A zeroed trial is empty. */
typedef struct {
    hunt_case *setting;
    struck_list faults; /* In the order of their clocks. */
    unsigned lists;     /* What the worker is to list of the run; see trials.h. */
    buffer listing;     /* That list, once the trial has passed. */
    uint64_t outcome;   /* And then also the fingerprint of its outputs. */
} trial;

/* The same case and faults, not yet run. */
trial trial_copy(const trial *t);
void trial_free(trial *t);
/* Appends the trial to a batch. */
void trial_write(const trial *t, buffer *batch);
/* As faulty_find, for a run whose last step was at `clock`. */
uint8_t *trial_find_faulty(const trial *t, uint64_t clock);
