/* Plays the faults that the algorithm sees on the vertices and messages of one process, with no
 * I/O.
 *
 * A step is: faults_take_orders, faults_begin_step, then faults_carry for each message that the
 * engine sends, and faults_end_step. A message may be forged, then lost, then held back. */
#pragma once

#include "process/edge_queue.h"
#include "process/fault_rules.h"
#include "process/traitor.h"

/* Takes a message that leaves by `slot` in this step. The trace shows it as `kind`. */
typedef void fault_outlet(void *context, uint32_t slot, bytes message, trace_kind kind);

typedef struct {
    engine *engine;
    fault_outlet *deliver;
    void *context;
    rule_set rules;
    uint32_t planned_slots;
    struct faulty_slot *slots; /* NULL until some fault concerns a slot. */
    bool has_traitors;
    uint64_t lost_messages;
    uint64_t next_due; /* The clock at which a held message leaves next, or 0 for none. */
    buffer queued_slots, forged_slots, dying_vertices; /* Lists of 32-bit numbers. */

    /* If it `lists` them, what befell this step's messages: (effect, slot, delay in rounds, whether
     * later messages overtake, whether the forgery is silence, forged message)*. A traitor's deeds
     * are losses and forgeries. */
    bool lists;
    buffer facts;
} fault_player;

/* Reads one FRAME_FAULTS. The engine already has the vertices that it is about. */
void faults_read(fault_player *p, wire_reader *in);
/* Reads the orders in FRAME_RELEASE, and obeys those that come before the step. */
void faults_take_orders(fault_player *p, wire_reader *in);

/* Comes once the step's mail has been delivered. */
void faults_begin_step(fault_player *p, uint64_t step);
/* These two are for a player that has `slots`. The first tells whether a crash keeps the slot's
 * message from leaving. Such a message was never sent. */
bool faults_withhold(const fault_player *p, uint32_t slot);
/* Delivers a message now or later, perhaps changed, or loses it. */
void faults_carry(fault_player *p, uint32_t slot, bytes message);
void faults_end_step(fault_player *p);

/* The clock at which the process has to run, for a vertex or for a held message. */
uint64_t faults_next_wake(const fault_player *p);
