/* The record of a run, from which the result, the report and the summary are written. */
#pragma once

#include "address.h"
#include "faults/faults.h"
#include "faults/struck.h"
#include "run/base/trace.h"
#include "verify/answer.h"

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

/* A host that was lost, or one that fell silent and came back. */
typedef struct {
    char *name;
    uint64_t round;     /* 0 during set-up. */
    char *cause;        /* Why the host was lost, or NULL if it came back. */
    uint64_t silent_ms; /* How long the host was silent, if it came back. */
} host_incident;

typedef struct {
    host_incident *items;
    size_t count, capacity;
} incident_list;

/* What happened. It is filled as far as the run got, whether or not it succeeded. */
typedef struct {
    uint32_t processes, hosts;
    run_host *placement; /* By host, at the start. NULL if the run did not get that far. */
    uint32_t cross_host_edges;
    uint64_t rounds, local_rounds, global_waits;
    uint64_t messages, bytes, max_message_bytes; /* Algorithm payloads, without framing. */
    uint64_t restarts, lost_messages;
    uint64_t recovery_log_bytes; /* The coordinator's log, and those of the collected processes. */
    fault_event *events;         /* By round. */
    size_t event_count, event_capacity;
    struck_list struck; /* Empty without --save-faults. */
    bool stopped;       /* --stop-at ended the run before all vertices had returned. */
    incident_list lost_hosts, stalls;
    bool interrupted; /* By a signal. */
    bool bad_input; /* The run failed on an option that only the joined hosts showed to be wrong. */
    trace trace;
    double setup_seconds, rounds_seconds;
    run_phase *phases; /* In order of first appearance. */
    size_t phase_count;
    run_counter *counters; /* Those that some vertex touched, sorted by name. */
    size_t counter_count;
    error shortfall; /* Empty, or why a vertex could not keep the guarantee. */
    uint32_t *stuck; /* The vertices that wait for ever, in order. */
    size_t stuck_count, stuck_capacity;
    outputs outputs; /* Complete only if the run succeeded. */
} run_record;

void run_record_add_event(run_record *record, fault_event event);
/* Gives the events and the stuck vertices an order that does not depend on timing. */
void run_record_sort(run_record *record);
/* As in `vertices "a", "b", "c" and 5 more wait for ever`. There must be some. */
error run_record_describe_stuck(const run_record *record, const graph *g);
/* The list takes over the incident's strings. */
void run_record_add_incident(incident_list *list, host_incident incident);
void run_record_free(run_record *record);
