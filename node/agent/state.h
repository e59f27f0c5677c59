/* The state of the host agent, shared by the files of this folder. */
#pragma once

#include "agent/spawner.h"
#include "channel.h"
#include "frames.h"

typedef struct {
    const char *join, *key_file;
} agent_options;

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
    bool stopped;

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
int options_parse(agent_options *options, int argc, char **argv);

/* agent.c: tells the coordinator that the run cannot go on. */
void agent_report(agent *a, const error *err);

/* children.c */
void children_init(agent *a);
void children_spawn(agent *a, wire_reader *in);
void children_relay_down(agent *a, wire_reader *in);
void children_flush(agent *a);
void children_close(agent *a);

/* capacity.c: what this host can take. */
typedef struct {
    uint64_t processes, files;
    const char *process_limit; /* The name of the tightest limit on processes. */
} capacity;
capacity capacity_measure(void);
