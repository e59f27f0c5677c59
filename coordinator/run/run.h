/* One run: start the hosts, give each process its vertices, hold the rounds, collect the
 * outputs. */
#pragma once

#include "run/base/options.h"
#include "run/base/record.h"
#include "verify/task.h"

/* Returns once every process of the run is gone. SIGINT, SIGTERM and SIGHUP make it fail. */
bool run_execute(const graph *g, const task *t, const run_options *options, run_record *record,
                 error *err);
