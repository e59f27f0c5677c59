/* Writes FRAME_SETUP and FRAME_VERTICES. A process learns its own vertices' neighbours and the
 * globals, and no more. */
#pragma once

#include "run/plan/inputs.h"

/* The name by which an agent finds the program. That of a user's own is empty. */
void setup_put_program_name(buffer *out, const task *t);

/* Each link's key is derived from `link_master`. */
void setup_write(buffer *out, const run_inputs *given, const key *link_master, uint32_t process,
                 bool restarted);
/* The next of a process's vertices, after the `*written` that it has. Tells whether they are its
 * last. */
bool setup_write_vertices(buffer *out, const run_inputs *given, uint32_t process,
                          uint32_t *written);
