/* A vertex process: one vertex, or several when the user packs them. It has a link to each process
 * that holds a neighbour, and a socket pair to its host agent, which speaks for the coordinator. */
#pragma once

#include "address.h"
#include "process/program.h"

typedef struct {
    address listen_at; /* Its port is the one to try first, or 0 for any. */
    bool allows_exec;
    uint16_t first_port, last_port; /* The ports that it may try, or both 0. */
} process_place;

/* Runs until the agent ends the process or closes `agent_fd`. */
_Noreturn void process_main(int agent_fd, const process_place *place, const program_set *programs);
