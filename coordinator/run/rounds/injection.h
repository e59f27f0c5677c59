/* Brings the user's faults into a run: aims them, lets them strike in their rounds, and keeps the
 * log of those that fired. */
#pragma once

#include "run/rounds/strikes.h"

/* Chooses each fault's targets, once the processes have their hosts. */
bool injection_aim(injector *s, error *err);
/* Lets the faults strike that are due in the round that is about to begin. */
void injection_strike(injector *s);
/* Takes the end of FRAME_OUTPUT, which lists the messages that a process's faults have hit. */
void injection_take_hits(injector *s, uint32_t process, wire_reader *in);
void injection_free(injector *s);
