/* The command line of cleave-node, and the environment variables that can stand for it. */
#pragma once

#include <stdint.h>

#include "address.h"

typedef struct {
    const char *join, *key_file, *name;
    address advertised;             /* Zeroed if there is none. */
    uint64_t first_port, last_port; /* Both 0 for any. */
    uint64_t capacity, wait_ms;
    bool allows_exec, trusts_build;
    bool launched;  /* The coordinator started this agent, so there is no need to wait for it. */
    bool is_worker; /* It is no agent, but runs trials for `cleave hunt`. */
} agent_options;

/* Returns -1 if the agent is to run, or else its exit status. */
int agent_options_parse(agent_options *options, char **argv, error *err);
