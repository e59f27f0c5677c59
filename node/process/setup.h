/* Reads FRAME_SETUP and FRAME_VERTICES: all that a process is ever told about the graph. */
#pragma once

#include "process/program.h"
#include "process/step.h"

/* Returns false if this host cannot run the program. A malformed frame fails `in`. */
bool setup_read(stepper *s, wire_reader *in, const program_set *programs, bool allows_exec,
                error *err);
void setup_read_vertices(stepper *s, wire_reader *in);
