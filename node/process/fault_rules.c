#include "process/fault_rules.h"

#include <sodium.h>

#include "support/memory.h"
#include "support/number.h"

const message_rule *rules_read(rule_set *rules, uint32_t planned_slots, wire_reader *in) {
    if (!rules->by_slot) {
        rules->by_slot = memory_zeroed(planned_slots, sizeof *rules->by_slot);
        rules->idle_until = memory_zeroed(planned_slots, sizeof *rules->idle_until);
    }
    rules->items =
        memory_grow(rules->items, &rules->capacity, ++rules->count, sizeof(message_rule));
    message_rule *rule = &rules->items[rules->count - 1];
    *rule = (message_rule){.slot = wire_get_below(in, rules->engine->slot_count)};
    rule->fault = wire_get_u32(in);
    rule->stream = wire_get_u32(in);
    rule->effect = wire_get_below(in, EFFECT_DELAY + 1);
    rule->p_e9 = wire_get(in);
    rule->by_clock = wire_get(in);
    rule->first_time = wire_get(in);
    rule->last_time = wire_get(in);
    rule->most_hits = wire_get(in);
    rule->delay = wire_get_u32(in);
    rule->jitter_ms = wire_get_u32(in);
    rule->overtake = wire_get(in);
    rule->silences = wire_get(in);
    buffer forgery = {0};
    bytes given = wire_get_bytes(in);
    buffer_append(&forgery, given.data, given.size);
    rule->forgery = buffer_view(&forgery);
    rule->next = rules->by_slot[rule->slot];
    rules->by_slot[rule->slot] = (uint32_t)rules->count;
    return rule;
}

static uint64_t hash(const rule_set *rules, const message_rule *rule) {
    const uint64_t stream[2] = {htole64(rules->engine->seed), htole64(rule->stream)};
    const uint64_t place[2] = {htole64(rules->engine->edge_ids[rule->slot]), htole64(rules->step)};
    uint64_t value = 0;
    crypto_shorthash((uint8_t *)&value, (const uint8_t *)place, sizeof place,
                     (const uint8_t *)stream);
    return le64toh(value);
}

uint64_t rules_draw(const rule_set *rules, const message_rule *rule) {
    return hash(rules, rule) / BILLION;
}

/* A slot's rules that go by the clock are in order of their first time, and a rule is unlinked once
 * its time is over. So a long list of exact faults costs only those that are due. */
message_rule *rules_next_hit(rule_set *rules, uint32_t slot, message_effect effect,
                             message_rule *rule) {
    if (rules_are_idle(rules, slot)) return NULL;
    for (uint32_t *link = rule ? &rule->next : &rules->by_slot[slot]; *link;) {
        rule = &rules->items[*link - 1];
        uint64_t now = rule->by_clock ? rules->engine->clock : rules->step;
        if (rule->by_clock && now < rule->first_time) {
            if (link == &rules->by_slot[slot]) rules->idle_until[slot] = rule->first_time;
            break;
        }
        if (now > rule->last_time || rule->hits == rule->most_hits) {
            *link = rule->next;
        } else if (rule->effect == effect && now >= rule->first_time &&
                   (rule->p_e9 == BILLION || hash(rules, rule) % BILLION < rule->p_e9)) {
            return rule;
        } else {
            link = &rule->next;
        }
    }
    return NULL;
}

void rules_count(const rule_set *rules, message_rule *rule) {
    if (rule->hits++ == 0) rule->first_hit_step = rules->step;
}

void rules_put_hits(const rule_set *rules, buffer *out) {
    for (size_t i = 0; i < rules->count; i++) {
        const message_rule *rule = &rules->items[i];
        if (rule->hits == 0) continue;
        wire_put(out, rule->slot);
        wire_put(out, rule->fault);
        wire_put(out, rule->first_hit_step);
        wire_put(out, rule->hits);
    }
}
