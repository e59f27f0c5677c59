/* Runs the vertices of one process, one step at a time, with no I/O.
 *
 * A step is: post_deliver for each message from elsewhere, and then engine_step. It visits the
 * vertices that have mail or are due, in order, and runs each with its children. So it reads memory
 * from front to back, and costs O(awake vertices + messages). */
#pragma once

#include "engine/state.h"

/* The caller zeroes the engine, fills in the program and what it knows, and calls this once. */
void engine_reserve(engine *e, uint32_t max_vertices, uint32_t max_slots);
/* The vertex takes the next `degree` slots. The caller sets their `edge_ids`. */
void engine_add_vertex(engine *e, uint32_t id, uint32_t degree);
/* Frees the engine, once every vertex has returned. */
void engine_release(engine *e);

/* These two come between steps. The first stops a vertex and its children for good. The second
 * starts its program afresh in the next step, with no inbox and no outputs, unless it has crashed.
 */
void engine_crash(engine *e, uint32_t vertex);
void engine_reboot(engine *e, uint32_t vertex);
/* Makes the vertices in cleave_wait_quiet and cleave_global_sum run in the next step. */
void engine_wake_quiet(engine *e);
/* A sender has to move or discard each letter; see post.h. */
typedef void engine_sender(void *context, letter *letters, uint32_t count);
/* Runs every vertex that has mail or is due. Returns false if one of them failed. */
bool engine_step(engine *e, uint64_t clock, engine_sender *send, void *context);

/* The first real vertex that has not returned, or the last of all. */
uint32_t engine_first_running(engine *e);
/* The clock at which a vertex has to run even if no more mail comes, or CLEAVE_NEVER. */
uint64_t engine_next_wake(const engine *e);
static inline bool engine_awaits_quiet(const engine *e) { return alarms_await_quiet(&e->alarms); }
