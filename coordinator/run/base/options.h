/* The options of a run, as the command line gives them. */
#pragma once

#include "faults/faults.h"
#include "run/base/cluster.h"
#include "run/base/ids.h"

enum { PACKING_AUTO = 0 };          /* One process for each core of each host. */
enum { ROUND_TIMEOUT_MS = 300000 }; /* The default. */

/* How to run. Of these, only `ids`, `stop_at` and the visible faults can change the answer. */
typedef struct {
    id_choice ids;
    uint32_t vertices_per_process; /* Or PACKING_AUTO. */
    uint64_t timeout_ms;           /* For the whole run; 0 for no limit. */
    uint64_t round_timeout_ms;     /* For one round, for set-up and for collection. */
    uint32_t max_rounds;           /* Executed rounds; 0 for no limit. */
    const char *pids_path;         /* Where to list each vertex's process after set-up, or NULL. */
    const char *struck_path;       /* The file of --save-faults, or NULL. */
    uint64_t stop_at;              /* The last clock at which vertices run, or UINT64_MAX. */
    bool quiet, drops_logs;        /* The latter hides what the vertices log. */
    bool recover, traced;
    uint32_t congest_bits; /* The largest message allowed, or 0 for no limit. */
    fault_list faults;
    cluster_options cluster;
} run_options;
