/* The rules by which faults hit the messages of a process: one for each fault and slot.
 *
 * Whether a message is hit depends only on the seed, the fault, the edge and the step. So it is the
 * same in every run, however the vertices are packed, and in a replay. */
#pragma once

#include "engine/state.h"
#include "wire.h"

typedef struct {
    uint32_t slot, fault, stream;
    uint32_t next; /* One more than the index of the slot's next rule, or 0. */
    message_effect effect;
    bool by_clock, overtake, silences;
    uint64_t p_e9, first_time, last_time, most_hits;
    uint32_t delay, jitter_ms; /* The delay counts rounds for EFFECT_LATE, and else ms. */
    bytes forgery;
    uint64_t hits, first_hit_step;
} message_rule;

/* A zeroed set has no rules. */
typedef struct {
    const engine *engine;
    uint64_t step; /* The caller sets it for each step. The clock is the engine's. */
    message_rule *items;
    uint32_t *by_slot;    /* One more than the index of the slot's first rule, or 0. */
    uint64_t *idle_until; /* By slot: no rule can hit before this clock. */
    size_t count, capacity;
} rule_set;

/* Reads the next rule of FRAME_FAULTS. The pointer is valid until the next call. */
const message_rule *rules_read(rule_set *rules, uint32_t planned_slots, wire_reader *in);

/* A quick test that spares most messages the search below. */
static inline bool rules_are_idle(const rule_set *rules, uint32_t slot) {
    return !rules->by_slot || rules->engine->clock < rules->idle_until[slot];
}
/* Steps through the rules of a slot that have this effect and hit its message now. `rule` is NULL
 * for the first, and so is the one past the last. */
message_rule *rules_next_hit(rule_set *rules, uint32_t slot, message_effect effect,
                             message_rule *rule);
/* A random number for what a hit does, which is independent of whether it hit. */
uint64_t rules_draw(const rule_set *rules, const message_rule *rule);
/* Counts a message that the rule has acted on. */
void rules_count(const rule_set *rules, message_rule *rule);
/* Writes the end of FRAME_OUTPUT. */
void rules_put_hits(const rule_set *rules, buffer *out);
