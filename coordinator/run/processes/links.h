/* Decides when each link between two processes is dialled.
 *
 * Every attempt has a generation number, so the two ends' reports of one failure cause one new
 * attempt. A link that keeps failing while the run stands still ends the run. */
#pragma once

#include "run/processes/roster.h"

typedef struct {
    const plan *plan;
    roster *roster;
    run_status *status;
    struct link_state *states; /* Indexed like plan.ends. Only the end that dials is used. */
    uint32_t first_silent;     /* Each process before this one has begun to listen at some time. */
    uint32_t *retries;         /* The ends to dial at the next tick. */
    size_t retry_count, retry_capacity;
} link_table;

void links_init(link_table *t, roster *r, run_status *status);
void links_free(link_table *t);

/* For a process that has begun to listen: sends its set-up, and dials each of its links whose other
 * end listens too. At the start of a run, both wait until every process listens. */
void links_connect(link_table *t, uint32_t process);
/* Takes FRAME_LINK_DOWN. */
void links_on_down(link_table *t, uint32_t process, wire_reader *in);
/* Resets the link between two processes, and does not dial it again for `ms`. */
void links_sever(link_table *t, uint32_t process, uint32_t peer, uint64_t ms);
/* Dials the links that were put off. Call it at each tick. */
void links_retry(link_table *t);
