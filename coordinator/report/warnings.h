/* The warnings about finished runs. --quiet hides none of them, and a sweep gives each once. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "report/outcome.h"

/* A zeroed tally is empty. */
typedef struct {
    json_t *counts; /* By text, in order of first appearance: how many runs had the warning. */
    uint64_t runs;
} warning_tally;

/* Counts a run, and warns of each fault that never fired. With `ignores_zero_chance` it skips the
 * faults whose chance is 0, because a sweep's rate of 0 is meant to strike nothing. */
void warnings_add_run(warning_tally *tally, const outcome *o, bool ignores_zero_chance);
/* Counts one more warning for the run that was added last. */
void warnings_add(warning_tally *tally, const char *text);
/* Prints the warnings and frees them. */
void warnings_finish(warning_tally *tally, FILE *out);
