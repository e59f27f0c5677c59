/* Checks a run against its hosts' limits before anything starts, and names the fix. */
#pragma once

#include "run/plan/inputs.h"

/* What a host said of itself when it joined. */
typedef struct {
    char name[2 * MAX_NAME_BYTES];
    uint64_t max_processes, max_files, memory_kib;
    char process_limit[128]; /* The setting behind max_processes, such as "ulimit -u". */
    uint64_t max_tasks;      /* Processes of any kind, such as the programs of --exec. */
    char task_limit[128];
    bool lost; /* The host can take no process any more. */
    uint32_t cores;
} host_offer;

typedef struct {
    const host_offer *items;
    uint32_t count;
} host_offers;

/* What the processes on one host need of it. */
typedef struct {
    uint64_t processes, tasks, memory_kib;
    uint32_t files, neediest; /* The most open files of any one process, and that process. */
} host_load;

void limits_add_load(const run_inputs *given, host_load *load, uint32_t process);
/* The name of a limit of the host that the load passes, or NULL if it fits. */
const char *limits_exceeded(const host_offer *h, host_load load);

/* The vertices per process that --vertices-per-process auto stands for on these hosts. */
uint32_t limits_auto_packing(const graph *g, host_offers hosts);
/* Whether the hosts together have room for all the processes. */
bool limits_check_total(const run_inputs *given, host_offers hosts, error *err);
/* Whether each host has the files and the memory for its processes. `host_of` is by process. */
bool limits_check_each(const run_inputs *given, host_offers hosts, const uint32_t *host_of,
                       error *err);
