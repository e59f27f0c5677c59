/* The state of a vertex process, shared by the files of this folder. */
#pragma once

#include "listener.h"
#include "process/process.h"
#include "support/spool.h"
#include "vertex/engine.h"

#define LINK_SELF UINT32_MAX

/* Where a slot's messages go. */
typedef struct {
    uint32_t link, slot;
} route;

/* Delivers each data frame exactly once, over as many connections as that takes. */
typedef struct {
    struct process *process;
    channel *channel;        /* NULL while there is no connection. */
    bool resumed;            /* The peer has said how many frames it has. */
    bool behind;             /* The journal may hold frames that this connection has not carried. */
    bool expected;           /* The step waits for this link's frames. */
    bool opened;             /* It has been connected at least once. */
    uint64_t sent, received; /* Data frames. */
    uint64_t peer_has;       /* Of those sent, how many were written or known to have arrived. */
    uint64_t cursor;         /* In the journal, while behind. */
    buffer batch;            /* The data frame being filled. */
    uint64_t held_until_ms;  /* By a fault, or 0. */
    uint64_t corruption;     /* Not 0 if a fault is to corrupt the next frame. */
    uint32_t peer;
    uint64_t generation; /* Of the connection. The coordinator numbers them. */
    credentials credentials;
} peer_link;

typedef struct {
    struct message_rule *rules, **by_slot;
    struct crash *crashes;
    uint32_t rule_count, crash_count;
} fault_plan;

typedef struct process {
    uv_loop_t loop;
    channel *agent;
    int agent_fd;
    bool allows_exec, traced;
    buffer frame; /* Scratch for frames to the coordinator. */
    program_finder *find_program;
    uint32_t number;
    engine engine;
    route *routes;

    peer_link *links; /* Sorted by peer. */
    uint32_t link_count, unopened_links;
    int listen_fd;
    listener listener;
    spool journal;             /* Data frames that may have to be sent again. */
    uint64_t last_step_offset; /* Where the frames of the last step that ran here begin. */

    uint64_t step, last_step, clock;
    bool replaying;
    bool all_quiet; /* This step ends a global wait. */
    fault_plan faults;
    uv_timer_t hold_alarm, wait_alarm;
    uint32_t expected_links;
    uint32_t *spoken; /* Links with a batch in this step. */
    uint32_t spoken_count;
    uint64_t messages, message_bytes, max_message_bytes, log_lines; /* In this step. */
    uint32_t largest_slot;
} process;

/* process.c */
void process_send(process *p);                    /* Sends p->frame to the coordinator. */
void process_signal(process *p, frame_type type); /* Sends a frame without fields. */
void process_fail(process *p, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* setup.c */
bool setup_read(process *p, wire_reader *in, error *err);

/* step.c */
void step_release(process *p, wire_reader *in, bool replaying);
/* Takes in one data frame, and tells whether it was the link's last for this step. */
bool step_take_data(process *p, wire_reader *in);
void step_link_complete(process *p);

/* links.c */
bool links_start(process *p, error *err);
void links_dial(process *p, wire_reader *in);
void link_send(peer_link *l, bytes frame);
void link_expect(peer_link *l);
/* Keeps the link's frames back for this long. */
void link_hold(peer_link *l, uint64_t ms);
void links_sever(process *p, wire_reader *in);
/* For a step that has to wait for its mail. */
void links_watch_waiting(process *p);

/* witness.c */
void witness_start(process *p);

/* faults.c */
void faults_read(process *p, wire_reader *in);
void faults_crash_vertices(process *p);
/* Plays the faults on a message that leaves by `slot`, and tells whether it is to be sent. */
bool faults_let_through(process *p, uint32_t slot);
void faults_put_hits(const process *p, buffer *out);
