/* Writes FRAME_FAULTS: the rules by which faults hit the messages that a process sends. */
#pragma once

#include "run/plan/inputs.h"

/* The first vertex and slot of a process whose faults have not been written. */
typedef struct {
    uint32_t vertex, slot;
} faults_cursor;

/* Writes the faults of the vertices from `*at` up to `end_vertex`, and moves the cursor there. */
void setup_write_faults(buffer *out, const run_inputs *given, uint32_t process, faults_cursor *at,
                        uint32_t end_vertex);
/* Writes one rule. `index` is that of the fault in its list. */
void setup_put_rule(buffer *out, uint32_t slot, const fault *f, uint32_t index);
