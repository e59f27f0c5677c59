/* One step of a process: wait for the mail that the coordinator announced, run the vertices, write
 * one frame to each link that has messages, and report to the barrier. */
#pragma once

#include "process/routing.h"

typedef struct {
    uplink *uplink;
    engine engine;
    link_set links;
    fault_player faults;
    router router;
    uint32_t planned_vertices, planned_slots; /* How many the engine has room for. */
    bool traced;
    uint64_t clock;
    uint64_t log_lines;   /* How many the vertices have logged in this step. */
    buffer first_receipt; /* In a replay: the receipt that this step had when it first ran. */
    bool all_quiet;       /* This step ends a global wait. */
} stepper;

/* Joins the parts, which stay empty until FRAME_SETUP fills them. */
void step_init(stepper *s, uv_loop_t *loop, uplink *up);
/* Obeys FRAME_RELEASE or FRAME_REPLAY. The step runs as soon as its mail is there. */
void step_release(stepper *s, wire_reader *in, bool replaying);

/* The next two do no I/O, and are all that a process needs if it holds every vertex. */

void step_init_alone(stepper *s);
/* `send` is routing_send, or passes its letters on to that. Returns false if a vertex failed. */
bool step_run_vertices(stepper *s, engine_sender *send);
