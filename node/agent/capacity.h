/* Measures how many vertex processes this host can take, so that a run is refused before launch. */
#pragma once

#include "agent/options.h"

typedef struct {
    uint64_t processes, files, memory_kib;
    const char *process_limit; /* The name of the tightest limit on processes. */
    uint64_t tasks;            /* Processes of any kind, such as the programs of --exec. */
    const char *task_limit;
    uint64_t cores; /* The processor cores that the agent may use. */
} capacity;

/* `one_address` says that the processes will share an address, and so its ports. */
capacity capacity_measure(const agent_options *options, bool one_address);
