/* A vertex process: one vertex, or several when the user packs them. It has a link to each process
 * that holds a neighbour, and a socket pair to its host agent, which speaks for the coordinator. */
#pragma once

#include "address.h"
#include "cleave.h"

/* Gives the program with this name, such as "split/deterministic", or NULL. */
typedef cleave_program *program_finder(const char *name);

typedef struct {
    address listen_at; /* With the port to try first, or 0 for any. */
    bool allows_exec;
    uint16_t first_port, last_port;
} process_place;

/* Runs until the agent ends the process or closes `agent_fd`. */
_Noreturn void process_main(int agent_fd, const process_place *place, program_finder *find);
