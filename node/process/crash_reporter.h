/* Tells the coordinator what the vertices of a process say and do in the middle of a step: their
 * log lines, and which of them is running when the process crashes, exits or is asked.
 *
 * Signal handlers take no argument, so a process has one reporter. */
#pragma once

#include "engine/engine.h"
#include "process/uplink.h"

/* Comes once the engine has its vertices. */
void crash_reporter_start(engine *e, uplink *up);
/* Renews the allowance of log lines. A replay has none, since its lines were shown before. */
void crash_reporter_begin_step(bool replaying);
/* Names the vertex that runs, and ends the process at once. */
_Noreturn void crash_reporter_exit(int status);
