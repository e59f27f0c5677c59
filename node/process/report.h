/* The frames in which a process tells the coordinator how its vertices stand. */
#pragma once

#include "process/routing.h"

/* FRAME_DONE. In a traced run it also lists the vertices that ran, and empties the recorder. */
void report_done(uplink *up, const router *r);
/* FRAME_FAILURE, for a replay of `step` that differs. `culprit` is from receipt_find_culprit. */
void report_divergence(uplink *up, uint32_t culprit, uint64_t step);
/* The fields of FRAME_OUTPUT. */
void report_put_output(buffer *out, const engine *e, const link_set *links,
                       const fault_player *faults);
