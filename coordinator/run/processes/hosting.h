/* Gives the processes their hosts: at the start, and again when a host is lost.
 *
 * Under --recover, the processes of a lost host start over on the hosts that remain, spares
 * included. If those have no room, the run waits --host-timeout for a new agent. A local run starts
 * that agent itself. */
#pragma once

#include "run/base/console.h"
#include "run/fleet/launch.h"
#include "run/processes/recovery.h"

typedef struct {
    const run_inputs *given;
    fleet *fleet;
    launch *launch;
    recovery *recovery;
    console *console;
    run_record *record;

    bool has_unplaced_processes; /* Some processes still belong to a lost host. */
    phrase latest_loss;          /* As in "lost host a in round 7: connection closed". */
    uint32_t hosts_tried;        /* How many had joined when no room was found, or 0. */
    error no_room;               /* Why none was found. */
    uint64_t give_up_ms; /* When the wait for a new agent ends, or 0 if there is no such wait. */
} hosting;

/* The vertices per process that give each core of the initial hosts one process. */
uint32_t hosting_auto_packing(const hosting *h);
/* Gives every process a host, and writes that into the record. Fails if the run does not fit. */
bool hosting_place(hosting *h, error *err);

/* Without --recover, the first three record the failure of the run. */
void hosting_on_lost(hosting *h, host *lost, const char *cause);
void hosting_on_error(hosting *h, host *failed, const char *cause);
/* A launched process has ended badly. `ending` says which, and how. */
void hosting_on_launched_exit(hosting *h, const char *ending);
/* The fault `lose`, for the round that is about to begin. */
void hosting_kill(hosting *h, host *victim);
void hosting_on_stall_over(hosting *h, const host *stalled, uint64_t silent_ms);

/* Starts the processes of lost hosts elsewhere, if there are any. Call it after each event. */
void hosting_replace_lost(hosting *h);
