/* The warnings about finished runs. --quiet hides none of them, and a sweep gives each once. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "report/outcome.h"

/* It starts as zeros. */
typedef struct {
    json_t *counts; /* For each warning in its order, how many runs had it. */
    uint64_t runs;
} warning_tally;

/* A sweep's rate of 0 is meant to strike nothing, so `expects_idle_faults` passes over those faults
 * whose chance is 0. */
void warnings_add_run(warning_tally *tally, const outcome *o, bool expects_idle_faults);
/* Counts one more warning for the run that was added last. */
void warnings_add(warning_tally *tally, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Prints the warnings and frees them. */
void warnings_finish(warning_tally *tally, FILE *out);
