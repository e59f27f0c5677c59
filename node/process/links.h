/* The links from a process to its neighbours' processes. A link delivers each data frame exactly
 * once, over as many connections as that takes. Links are numbered from 0, in order of peer. */
#pragma once

#include "listener.h"
#include "process/uplink.h"
#include "support/spool.h"

typedef struct {
    /* Takes in one data frame, and tells whether it was the link's last for this step. */
    bool (*on_data)(void *context, wire_reader *in);
    /* Each link that links_await named has delivered its last frame, and all are written out. */
    void (*on_step_possible)(void *context);
} links_events;

typedef struct {
    uv_loop_t *loop;
    uplink *uplink;
    const links_events *events;
    void *context;

    uint32_t own_number; /* This process's number in the run. */
    struct peer_link *items;
    uint32_t count;
    uint32_t unready;    /* Links that have never been connected, and 1 until links_start. */
    uint32_t awaited;    /* Links whose frames the step still waits for. */
    uint32_t backlogged; /* Links with data frames that the kernel has not taken yet. */
    bool released;       /* links_await has been called, and the step has not begun. */
    listener listener;
    uv_timer_t hold_alarm, wait_alarm;

    spool resend_log;          /* Data frames that may have to be sent again, keyed by link. */
    uint64_t last_step;        /* The last step in which this process ran. */
    uint64_t last_step_offset; /* Where that step's frames begin in the resend log. */
} link_set;

void links_init(link_set *links, uv_loop_t *loop, uplink *up, const links_events *events,
                void *context);
/* Reads the peers and their keys from FRAME_SETUP. If the run `recovers`, the resend log keeps all.
 * A process that was `restarted` accepts no first connection, whose keys an earlier one may have
 * used. */
void links_read(link_set *links, wire_reader *in, uint32_t own_number, bool recovers,
                bool restarted);
/* Accepts connections on `listen_fd`. FRAME_READY goes up once every link has been connected. */
bool links_start(link_set *links, int listen_fd, error *err);

/* These obey FRAME_DIAL and FRAME_SEVER. */
void links_dial(link_set *links, wire_reader *in);
void links_sever(link_set *links, wire_reader *in);

/* Reads this step's frames from each link that `in` lists. on_step_possible may come at once. */
void links_await(link_set *links, wire_reader *in);

/* Call this before a step's first links_send, and drops the frames that have certainly arrived. */
void links_begin_step(link_set *links, uint64_t step);
void links_send(link_set *links, uint32_t link, bytes frame);

/* Faults: keeps a link's frames back, or changes a byte of its next one. `random_offset` is not 0.
 */
void links_hold(link_set *links, uint32_t link, uint64_t hold_ms);
void links_corrupt(link_set *links, uint32_t link, uint64_t random_offset);
