#include "process/faults.h"

#include <endian.h>
#include <sodium.h>

#include "support/memory.h"
#include "support/number.h"

typedef struct message_rule {
    uint32_t slot, fault, stream;
    uint64_t edge_id;
    message_effect effect;
    uint64_t p_e9, first_step, last_step, most_hits, delay_ms, jitter_ms;
    uint64_t hits, first_hit_step;
    uint32_t next; /* One more than the index of the next rule for the same slot, or 0. */
} message_rule;

typedef struct crash {
    uint32_t vertex;
    uint64_t step;
} crash;

static void read_rule(fault_plan *plan, const engine *e, message_rule *rule, wire_reader *in) {
    *rule = (message_rule){.slot = wire_get_below(in, e->slot_count)};
    rule->fault = wire_get_u32(in);
    rule->stream = wire_get_u32(in);
    rule->effect = wire_get_below(in, EFFECT_DELAY + 1);
    rule->p_e9 = wire_get(in);
    rule->first_step = wire_get(in);
    rule->last_step = wire_get(in);
    rule->most_hits = wire_get(in);
    rule->delay_ms = wire_get_u32(in);
    rule->jitter_ms = wire_get_u32(in);
    if (in->failed) return;
    rule->edge_id = e->edge_ids[rule->slot];
    rule->next = plan->by_slot[rule->slot];
    plan->by_slot[rule->slot] = (uint32_t)(rule - plan->rules) + 1;
}

void faults_read(fault_plan *plan, const engine *e, uint32_t planned_slots, wire_reader *in) {
    plan->seed = e->seed;
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        plan->crashes =
            memory_grow(plan->crashes, &plan->crash_capacity, plan->crash_count + 1, sizeof(crash));
        crash *c = &plan->crashes[plan->crash_count++];
        c->vertex = wire_get_below(in, e->vertex_count);
        c->step = wire_get(in);
    }
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        if (!plan->by_slot) plan->by_slot = memory_zeroed(planned_slots, sizeof *plan->by_slot);
        plan->rules = memory_grow(plan->rules, &plan->rule_capacity, plan->rule_count + 1,
                                  sizeof(message_rule));
        read_rule(plan, e, &plan->rules[plan->rule_count++], in);
    }
}

void faults_crash_vertices(const fault_plan *plan, engine *e, uint64_t step) {
    for (uint32_t i = 0; i < plan->crash_count; i++)
        if (plan->crashes[i].step == step) engine_crash(e, plan->crashes[i].vertex);
}

static uint64_t draw(const fault_plan *plan, const message_rule *rule, uint64_t step) {
    const uint64_t stream[2] = {htole64(plan->seed), htole64(rule->stream)};
    const uint64_t place[2] = {htole64(rule->edge_id), htole64(step)};
    uint64_t value = 0;
    crypto_shorthash((uint8_t *)&value, (const uint8_t *)place, sizeof place,
                     (const uint8_t *)stream);
    return le64toh(value);
}

static bool hits(const fault_plan *plan, message_rule *rule, uint64_t step) {
    if (step < rule->first_step || step > rule->last_step || rule->hits == rule->most_hits ||
        draw(plan, rule, step) % BILLION >= rule->p_e9)
        return false;
    if (rule->hits++ == 0) rule->first_hit_step = step;
    return true;
}

static message_rule *rule_at(const fault_plan *plan, uint32_t number) {
    return number ? &plan->rules[number - 1] : NULL;
}

message_fate faults_judge(fault_plan *plan, uint32_t slot, uint64_t step, bool leaves_process) {
    message_rule *first = plan->by_slot ? rule_at(plan, plan->by_slot[slot]) : NULL;
    for (message_rule *rule = first; rule; rule = rule_at(plan, rule->next))
        if (rule->effect == EFFECT_LOSE && hits(plan, rule, step))
            return (message_fate){.lost = true};
    message_fate fate = {0};
    for (message_rule *rule = first; rule && leaves_process; rule = rule_at(plan, rule->next)) {
        if (rule->effect == EFFECT_LOSE || !hits(plan, rule, step)) continue;
        uint64_t chance = draw(plan, rule, step) / BILLION;
        if (rule->effect == EFFECT_CORRUPT) {
            fate.corruption = chance + 1;
        } else {
            uint64_t delay_ms = rule->delay_ms + chance % (rule->jitter_ms + 1);
            fate.delayed = true;
            if (delay_ms > fate.delay_ms) fate.delay_ms = delay_ms;
        }
    }
    return fate;
}

void faults_put_hits(const fault_plan *plan, buffer *out) {
    for (uint32_t i = 0; i < plan->rule_count; i++) {
        const message_rule *rule = &plan->rules[i];
        if (rule->hits == 0) continue;
        wire_put(out, rule->slot);
        wire_put(out, rule->fault);
        wire_put(out, rule->first_hit_step);
        wire_put(out, rule->hits);
    }
}
