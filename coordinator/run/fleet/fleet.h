/* The hosts of a run: the connection to each one's agent, and which processes it runs.
 *
 * The layers above speak of processes, and the fleet finds the host. It tells its owner of each
 * frame, each exit and each lost host.
 *
 * The first --hosts agents are the initial hosts, which share the processes at the start. Later
 * ones are spares. A host that is lost keeps its index, and whatever it sends from then on is
 * ignored. */
#pragma once

#include "channel.h"
#include "run/base/status.h"
#include "run/plan/limits.h"

typedef struct {
    struct fleet *fleet;
    channel *channel; /* NULL once the connection has ended. */
    host_offer offer;
    address seen_at;    /* Where its connection comes from. */
    address reached_at; /* Where it reached the coordinator. */
    address advertised; /* From its --advertise, if `advertises`. */
    bool advertises;
    uint64_t heard_ms;       /* When it last sent anything. */
    uint64_t silent_ms;      /* How long it has been silent while the coordinator was listening. */
    uint64_t stall_ended_ms; /* When it last came back from a silence. */
    size_t spawned_count;    /* The processes that its agent has been told to start. */
    uint32_t *processes;     /* Its processes, indexed by the agent's own numbers. */
    size_t process_count, process_capacity;
    buffer relay; /* Frames for its processes that have not gone out yet. */
} host;

typedef struct {
    void (*on_frame)(void *owner, uint32_t process, wire_reader *frame);
    void (*on_exit)(void *owner, uint32_t process, int exit_status, int signal);
    void (*on_host_error)(void *owner, host *h, const char *cause);
    /* The host's connection has ended, or the host has been silent for --host-timeout. */
    void (*on_lost)(void *owner, host *h, const char *cause);
    /* The host speaks again after a silence of some seconds. */
    void (*on_stall_over)(void *owner, host *h, uint64_t silent_ms);
} fleet_events;

typedef struct {
    uint32_t host, number_on_host;
} process_home;

typedef struct fleet {
    const cluster_options *cluster;
    run_status *status;
    const fleet_events *events;
    void *owner;
    host **hosts;
    uint32_t host_count;
    bool exposed;        /* The processes listen where other machines can reach them. */
    process_home *homes; /* By process. */
    uint64_t beat_ms;    /* When the heartbeats last went out. */
    buffer frame;        /* Scratch. */
} fleet;

void fleet_init(fleet *f, const run_inputs *given, run_status *status, const fleet_events *events,
                void *owner);
/* Makes room for the processes, before any is assigned. */
void fleet_reserve(fleet *f, uint32_t process_count);
void fleet_close(fleet *f);

/* ---- Hosts ---- */

/* Takes over the channel of a host that has just joined, and welcomes it. */
void fleet_add(fleet *f, const host *joined);
/* Tells an agent why it cannot take part, and closes its channel. */
void fleet_turn_away(fleet *f, channel *ch, const char *cause);
static inline bool fleet_is_complete(const fleet *f) {
    return f->host_count >= f->cluster->host_count;
}
static inline uint32_t fleet_initial_hosts(const fleet *f) {
    return fleet_is_complete(f) ? f->cluster->host_count : f->host_count;
}
/* Ends the joining. Orders the initial hosts by name, so that the placement does not depend on who
 * joined first. Hosts that share a name, as network namespaces do, become NAME#1, NAME#2 and so on.
 */
void fleet_order_initial_hosts(fleet *f);
/* The index of the host with this name, or GRAPH_NONE. */
uint32_t fleet_find(const fleet *f, const char *name);
/* Sends the heartbeats, unless that was done a moment ago. The fleet also does it by itself between
 * large frames, since many of those may fall into one turn of the loop. */
void fleet_beat(fleet *f);
/* Adds `elapsed_ms` to each host's silence, and reports those that pass --host-timeout. */
void fleet_check_silence(fleet *f, uint64_t elapsed_ms);
/* Forgets a host that was lost while others were still joining, so that another can take its place.
 */
void fleet_remove(fleet *f, host *h);
/* Marks a host as lost. Should its agent still be there, it is told `cause` and leaves. */
void fleet_give_up(fleet *f, host *h, const char *cause);
/* Has an agent kill its processes and itself. */
void fleet_kill(fleet *f, host *h);
/* Tells each agent to end its processes and leave. `cause` is empty if all went well. */
void fleet_stop(fleet *f, const char *cause);
bool fleet_is_gone(const fleet *f);

/* ---- Processes ---- */

void fleet_assign(fleet *f, uint32_t process, uint32_t host_index);
static inline host *fleet_host_of(const fleet *f, uint32_t process) {
    return f->hosts[f->homes[process].host];
}
/* Has the agents start the processes that were assigned to them since the last call. */
void fleet_spawn(fleet *f);
void fleet_restart(fleet *f, uint32_t process);
void fleet_signal(fleet *f, uint32_t process, process_signal_kind kind);

/* Queues a frame for a process. The frames for one host go out together, in fleet_flush. */
void fleet_relay(fleet *f, uint32_t process, bytes frame);
void fleet_flush(fleet *f);
/* Whether the kernel has taken all that was flushed to the process's host. If not, the loop turns
 * once it has. */
bool fleet_keeps_up(const fleet *f, uint32_t process);
