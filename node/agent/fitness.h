/* Tells the coordinator whether this host can run its task, and which build of the program it has.
 */
#pragma once

#include "agent/options.h"
#include "fingerprint.h"
#include "process/program.h"
#include "wire.h"

typedef struct {
    const program_set *programs;
    fingerprint of_file, of_all; /* The user's program alone, and with its modules. */
} fitness;

/* Call this at the start, while the files are still those that were loaded. */
fitness fitness_measure(const program_set *programs);
/* Reads FRAME_TASK, and writes FRAME_FITNESS. */
void fitness_answer(const fitness *f, const agent_options *options, wire_reader *in, buffer *out);
