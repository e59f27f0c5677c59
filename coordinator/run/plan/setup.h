/* Writes FRAME_SETUP. A process learns its own vertices' neighbours and the globals, and no
 * more. */
#pragma once

#include "run/plan/inputs.h"

/* Each link's key is derived from `link_master`. The faults must have been aimed. */
void setup_write(buffer *out, const run_inputs *given, const key *link_master, uint32_t process,
                 bool restarted);
