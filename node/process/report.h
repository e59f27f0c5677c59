/* The frames in which a process tells the coordinator how its vertices stand. */
#pragma once

#include "process/routing.h"

/* FRAME_DONE. In a traced run it also lists the vertices that ran, and empties the journal. */
void report_done(uplink *up, engine *e, const traffic *sent);
/* FRAME_FAILURE, after engine_step has returned false. */
void report_failure(uplink *up, const engine *e);
/* FRAME_OUTPUT. */
void report_output(uplink *up, const engine *e, const fault_plan *faults);
