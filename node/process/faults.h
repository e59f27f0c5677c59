/* The faults that a process plays on its own messages and vertices.
 *
 * Whether a message is hit depends only on the seed, the fault, the edge and the step. So it is the
 * same in every run, however the vertices are packed, and in a replay. */
#pragma once

#include "engine/engine.h"
#include "wire.h"

typedef struct {
    uint64_t seed;
    struct message_rule *rules;
    uint32_t *by_slot; /* One more than the index of its first rule, or 0. NULL without rules. */
    struct crash *crashes;
    uint32_t rule_count, crash_count;
    size_t rule_capacity, crash_capacity;
} fault_plan;

/* What befalls one message. */
typedef struct {
    bool lost, delayed;
    uint64_t delay_ms;
    uint64_t corruption; /* Picks the byte to change, or is 0 for none. */
} message_fate;

/* Reads one FRAME_FAULTS. The engine already has the vertices that it is about. */
void faults_read(fault_plan *plan, const engine *e, uint32_t planned_slots, wire_reader *in);
void faults_crash_vertices(const fault_plan *plan, engine *e, uint64_t step);
/* Decides the fate of a message on `slot`. One that stays in the process can only be lost. */
message_fate faults_judge(fault_plan *plan, uint32_t slot, uint64_t step, bool leaves_process);
/* Writes the end of FRAME_OUTPUT. */
void faults_put_hits(const fault_plan *plan, buffer *out);
