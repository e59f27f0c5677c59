/* One run: start the hosts, give each process its vertices, hold the rounds, collect the
 * outputs. */
#pragma once

#include "faults/faults.h"
#include "run/cluster.h"
#include "run/trace.h"
#include "verify/answer.h"
#include "verify/task.h"

typedef enum { IDS_INPUT, IDS_RANDOM, IDS_REVERSE } id_order;

/* How to run. Of these, only `ids` and the visible faults can change the answer. */
typedef struct {
    id_order ids;
    uint32_t vertices_per_process;
    uint64_t timeout_ms;       /* For the whole run; 0 for no limit. */
    uint64_t round_timeout_ms; /* For one round, for set-up and for collection. */
    uint32_t max_rounds;       /* Executed rounds; 0 for no limit. */
    const char *pids_path;     /* Where to list each vertex's process after set-up, or NULL. */
    bool show_progress, quiet;
    bool recover, traced;
    uint32_t congest_bits; /* The largest message allowed, or 0 for no limit. */
    fault_list faults;
    cluster_options cluster;
} run_options;

typedef struct {
    char *name;
    uint64_t rounds, messages;
} run_phase;

typedef struct {
    char *name;
    uint64_t value;
} run_counter;

typedef struct {
    char *name;
    address_text address;
    uint32_t processes, vertices;
} run_host;

/* What happened. It is filled as far as the run got, whether or not it succeeded. */
typedef struct {
    uint32_t processes, hosts;
    run_host *placement; /* One per host, or NULL if the run did not get that far. */
    uint32_t cross_host_edges;
    uint64_t rounds, local_rounds, global_waits;
    uint64_t messages, bytes, max_message_bytes; /* Algorithm payloads, without framing. */
    uint64_t restarts, lost_messages;
    fault_event *events; /* By round. */
    size_t event_count;
    bool interrupted, bad_input; /* The latter could not be known before the hosts joined. */
    trace trace;
    double setup_seconds, rounds_seconds;
    run_phase *phases; /* In order of first appearance. */
    size_t phase_count;
    run_counter *counters; /* Those that some vertex touched, sorted by name. */
    size_t counter_count;
    error shortfall; /* Empty, or why a vertex could not keep the guarantee. */
    outputs outputs; /* Complete only if the run succeeded. */
} run_record;

/* Returns once every process of the run is gone. SIGINT, SIGTERM and SIGHUP make it fail. */
bool run_execute(const graph *g, const task *t, const run_options *options, run_record *record,
                 error *err);
void run_record_free(run_record *record);
