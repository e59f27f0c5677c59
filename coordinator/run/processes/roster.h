/* What the coordinator knows of each vertex process, and how messages name one. */
#pragma once

#include "run/fleet/fleet.h"
#include "run/plan/setup_faults.h"

typedef enum {
    PROCESS_STARTING,
    PROCESS_LISTENING, /* It gets its set-up, and opens its links. */
    PROCESS_READY,
} process_stage;

typedef struct {
    process_stage stage;
    bool was_ready; /* It has been ready, now or before a restart. */
    bool had_keys;  /* It was sent the keys of its links, now or before a restart. */
    bool streaming; /* It has only a part of its vertices so far. */
    uint32_t vertices_sent;
    faults_cursor faults_sent;
    buffer orders; /* The fault_orders for its next release. */
    uint64_t pid;
    address listen_address;
    uint32_t culprit; /* The index + 1 of the vertex that failed or hung in it, or 0. */
} process_entry;

typedef struct {
    const run_inputs *given;
    fleet *fleet;
    process_entry *entries; /* By process. */
    uint32_t ready_count;   /* How many processes have `was_ready`. */
    uint32_t streaming_count;
    key link_master;
    buffer frame; /* The frame that roster_send sends. */
} roster;

void roster_init(roster *r, const run_inputs *given, fleet *f);
void roster_free(roster *r);

/* Starts a frame, to which the caller adds the fields before roster_send. */
buffer *roster_begin_frame(roster *r, frame_type type);
void roster_send(roster *r, uint32_t process);

/* Takes FRAME_LISTENING. */
void roster_on_listening(roster *r, uint32_t process, wire_reader *in);
/* Sends a process its set-up, unless it has died since it began to listen. Of a large set-up it
 * sends only the beginning. The faults must have been aimed. */
void roster_set_up(roster *r, uint32_t process);
/* Sends more of the large set-ups, for as long as their hosts keep up. So the coordinator, the
 * agents and the processes work on them at the same time. Call it at each turn of the loop. */
void roster_continue_set_ups(roster *r);
void roster_on_ready(roster *r, uint32_t process);
void roster_on_gone(roster *r, uint32_t process);
/* `culprit` is as in process_entry. */
void roster_blame(roster *r, uint32_t process, uint32_t culprit);

/* Names the vertex at `index` among those of a process, with its host if there are several. */
phrase roster_describe_vertex(const roster *r, uint32_t process, uint32_t index);
/* Names a process, or only its culprit if it has one. */
phrase roster_describe(const roster *r, uint32_t process);

/* Writes the file of --pids, if there is one. A failure is recorded in the status. */
void roster_write_pids(roster *r);
