/* Runs a program that needs a common start on nodes that start it at different times. */
#pragma once

#include "cleave.h"

/* Two nodes that exchange messages in the program must call this at most one round apart, and send
 * each other nothing else from then on. The program runs as a guest, on a slower clock. */
void staggered_run(cleave_vertex *v, cleave_child_program *program, const void *context,
                   uint64_t *values);

/* The rounds of staggered_run, for a program that takes `program_rounds`. */
uint64_t staggered_rounds(uint64_t program_rounds);
