/* Tells the coordinator which vertex is running when a process crashes, exits or is asked.
 *
 * Signal handlers take no argument, so a process has one reporter. */
#pragma once

#include "engine/state.h"
#include "process/uplink.h"

/* Call this once the engine has its vertices. */
void crash_reporter_start(const engine *e, uplink *up);
/* Names the vertex that runs, and ends the process at once. */
_Noreturn void crash_reporter_exit(int status);
