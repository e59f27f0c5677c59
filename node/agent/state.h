/* The state of the host agent, shared by the files of this folder. */
#pragma once

#include "agent/spawner.h"
#include "channel.h"
#include "frames.h"

typedef struct {
    const char *join, *key_file, *name;
    address advertised;             /* Zeroed if there is none. */
    uint64_t first_port, last_port; /* Both 0 for any. */
    uint64_t capacity, wait_ms;
    bool allows_exec;
    bool launched; /* By the coordinator, so there is no need to wait for it. */
} agent_options;

typedef struct {
    credentials secret;
    address_list addresses;
    size_t next;
    uint64_t started_ms;
    error cause; /* Why the last attempt failed. */
} joining;

typedef struct {
    struct agent *agent;
    channel *channel; /* NULL unless the process runs. */
    pid_t pid;
    bool wanted;  /* It is to be started. */
    bool awaited; /* It was released and is not done yet. */
} child;

typedef struct agent {
    agent_options options;
    uv_loop_t loop;
    spawner spawner;
    channel *coordinator;
    buffer frame; /* Scratch. */
    error failure;
    bool joined, stopped;
    joining joining;
    uint64_t heard_ms, last_tick_ms;
    uint64_t silence_ms; /* After which the coordinator counts as lost, or 0. */
    bool exposed;        /* Other machines have to reach the processes. */

    child *children;
    uint32_t child_count;
    uint32_t next_wanted; /* No child before this one is wanted. */
    uint32_t awaited;
    buffer relay; /* Frames from the children that have not gone up yet. */
    uv_idle_t starter;
    uv_prepare_t flusher;
    uv_timer_t ticker;
    uv_signal_t signals[3];
} agent;

/* options.c: returns -1 to go on, or the exit status. */
int options_parse(agent_options *options, int argc, char **argv, error *err);

/* join.c: called at each tick until the agent has joined. */
void join_try(agent *a);

/* agent.c */
void agent_adopt(agent *a);
void agent_stop(agent *a);
/* Tells the coordinator that the run cannot go on. */
void agent_report(agent *a, const error *err);

/* children.c */
void children_init(agent *a);
void children_spawn(agent *a, wire_reader *in);
void children_restart(agent *a, wire_reader *in);
void children_signal(agent *a, wire_reader *in);
void children_relay_down(agent *a, wire_reader *in);
void children_flush(agent *a);
void children_close(agent *a);

/* capacity.c: what this host can take. */
typedef struct {
    uint64_t processes, files, memory_kib;
    const char *process_limit; /* The name of the tightest limit on processes. */
} capacity;
capacity capacity_measure(const agent_options *options, bool one_address);
