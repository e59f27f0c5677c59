/* Reaches the coordinator, which may not be up yet, and introduces this host. */
#pragma once

#include "agent/options.h"
#include "channel.h"

typedef struct {
    /* FRAME_JOIN has been sent. The callee adopts the channel. */
    void (*on_joined)(void *context, channel *coordinator);
    void (*on_given_up)(void *context, const char *cause);
} join_events;

typedef struct {
    uv_loop_t *loop;
    const agent_options *options;
    const join_events *events;
    void *context;
    credentials cluster_key;
    address_list addresses; /* The coordinator's addresses. */
    size_t next_address;
    channel *attempt; /* NULL between attempts. */
    uint64_t deadline_ms, attempt_deadline_ms;
    error cause; /* Why the last attempt failed. */
} joiner;

void join_init(joiner *j, uv_loop_t *loop, const agent_options *options, const key *cluster_key,
               const join_events *events, void *context);
/* To be called at each tick until one of the events has come. */
void join_try(joiner *j);
/* Moves the deadlines, after the agent was suspended. */
void join_extend(joiner *j, uint64_t extra_ms);
void join_close(joiner *j);
