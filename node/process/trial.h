/* A trial of `cleave hunt`: a whole run in this process, with no links and no coordinator. */
#pragma once

#include "process/program.h"
#include "trials.h"

/* Runs the trial and writes its answer; see trials.h. It adds 1 to `*steps` as each step begins.
 * Gives false if the trial failed, after which the process must run no other.
 *
 * It frees nothing of the run, since crashed and stuck vertices cannot be unwound. So the caller is
 * a process that ends soon. */
bool trial_run(bytes trial, const program_set *programs, volatile uint64_t *steps, buffer *answer);
