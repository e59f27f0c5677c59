/* The agent's vertex processes: starting them, relaying their frames, and reporting their deaths.
 *
 * The barrier is gathered here. FRAME_DONE is held until every released process has sent one, so
 * the coordinator gets one frame per host and round. The agent's tick sends what is held, so that
 * the coordinator can name a process that is stuck. */
#pragma once

#include "agent/options.h"
#include "agent/spawner.h"
#include "channel.h"

/* Sends a frame to the coordinator. */
typedef void frame_sender(void *context, bytes frame);

typedef struct {
    uv_loop_t *loop;
    const agent_options *options;
    spawner *spawner;
    frame_sender *send;
    void *context;

    address host_address; /* The address from which this host reached the coordinator. */
    bool exposed;         /* Other machines have to reach the processes. */
    struct child **items;
    uint32_t count;
    uint32_t next_wanted; /* No child before this one waits to be started. */
    uint32_t awaited;     /* Children that were released and are not done yet. */
    buffer relay;         /* Frames from the children that have not gone up yet. */
    uv_idle_t starter;
    uv_prepare_t flusher;
} child_set;

void children_init(child_set *children, uv_loop_t *loop, const agent_options *options, spawner *s,
                   frame_sender *send, void *context);

/* These obey FRAME_SPAWN, FRAME_RESTART, FRAME_SIGNAL and FRAME_RELAY. */
void children_spawn(child_set *children, wire_reader *in, const address *host_address);
void children_restart(child_set *children, wire_reader *in);
void children_signal(child_set *children, wire_reader *in);
void children_relay_down(child_set *children, wire_reader *in);

/* Sends up the frames that are held. */
void children_flush(child_set *children);
/* Call this after spawner_close. */
void children_close(child_set *children);
