/* The real runs of a hunt, which have a coordinator and sockets, unlike its trials. */
#pragma once

#include "cli/hunt_replay.h"
#include "hunt/story.h"

typedef struct {
    const request *request;
    case_space space;
    allowed_faults allowed;
    progress progress;
    tester tester;
    finding found;
    story story;
} hunt;

/* The search under --fault. Only the coordinator of a real run can draw faults. */
void hunt_draw_faults(hunt *h);
/* Runs a few cases with a process per vertex. If one differs, the trials prove nothing. */
void hunt_compare_with_processes(hunt *h);
/* Runs the finding with a process per vertex, and puts it in the story. Gives false if there was no
 * such run. `p` is zeroed, gets the run, and has to be closed in any case. */
bool hunt_confirm(hunt *h, replay *p);
