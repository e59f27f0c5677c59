/* The host agent: joins a coordinator, starts this host's vertex processes, and relays between them
 * and the coordinator. It holds no graph and never sees an algorithm's message. */
#pragma once

#include "process/process.h"

/* The main function of cleave-node and of a user's own program. Returns the exit status. */
int agent_main(char **argv, const program_set *programs);
