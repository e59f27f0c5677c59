/* The search for a schedule that fails.
 *
 * A level is all the schedules with some number of faults, in all cases, and the levels are run in
 * order. The schedules of a level come from the runs of the level before. Those are run again each
 * time, a few at once and depth first, so that memory does not grow with the search.
 *
 * While more is left than can be run in some seconds, up to half of the runs are random schedules
 * with as many faults as are allowed. Only counts decide that, and never the time. */
#pragma once

#include "hunt/allowed.h"
#include "hunt/tester.h"

/* Leaves what it covered in the tester's progress, and a shrunk run in `*found` if one fails.
 * `max_runs` is 0 for no limit. */
void search(tester *t, const case_space *space, const allowed_faults *allowed, uint64_t max_runs,
            finding *found);
