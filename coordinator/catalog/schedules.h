/* How many LOCAL rounds the paper's searches for augmenting paths take, so that a run which would
 * overflow the clock is refused before launch. tests/unit/test_schedules.c holds these formulas to
 * the schedules that the algorithms really follow. */
#pragma once

#include "verify/task.h"

/* Gives the LOCAL rounds of a schedule, to within a few. */
typedef double schedule_function(const graph *g, const task *t);

schedule_function schedule_split, schedule_orient, schedule_coloring;
schedule_function schedule_random_split, schedule_random_orient, schedule_flow;
