/* Writes FRAME_FAULTS: the faults that a process plays itself. These are the crashes of
 * its vertices, and the rules for the messages that it sends. */
#pragma once

#include "run/plan/inputs.h"

void setup_write_faults(buffer *out, const run_inputs *given, uint32_t process);
