/* What the vertices of one process publish, log and send, for the page of --html. An engine has a
 * recorder only in a traced run, and the engine of a guest never has one.
 *
 * The recorder remembers each published value, and reports only those that a step has changed. A
 * replay makes the same calls again, and so rebuilds it. */
#pragma once

#include "frames.h"
#include "support/buffer.h"

typedef struct trace_recorder trace_recorder;

trace_recorder *recorder_open(uint32_t vertices, uint32_t slots);

/* `kind` is TRACE_PORT with a slot, or TRACE_VALUE with a vertex. The text is copied. */
void recorder_set(trace_recorder *r, trace_kind kind, uint32_t place, const char *text);

/* The children of a vertex may differ in role, so roles are kept by slot. This gives one to a slot.
 */
void recorder_set_slot_role(trace_recorder *r, uint32_t slot, const char *role);
/* Gives the vertex all the roles that its slots have, or `role` if it has no slot. */
void recorder_gather_roles(trace_recorder *r, uint32_t vertex, uint32_t first_slot,
                           uint32_t end_slot, const char *role);

/* Notes a message or a log line. A long one is cut short. */
void recorder_note(trace_recorder *r, trace_kind kind, uint32_t place, bytes content);

/* Writes the step's items as in FRAME_DONE, and forgets them. With `out` NULL it only forgets. */
void recorder_end_step(trace_recorder *r, buffer *out);
