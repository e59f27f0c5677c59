/* The faults that a process plays on its own messages and vertices.
 *
 * Whether a message is hit depends only on the seed, the fault, the edge and the step. So it is the
 * same in every run, however the vertices are packed, and in a replay. */
#include <endian.h>
#include <sodium.h>

#include "process/state.h"
#include "support/memory.h"
#include "support/number.h"

typedef struct message_rule {
    uint32_t slot, fault, stream;
    message_effect effect;
    uint64_t p_e9, first_step, last_step, most_hits, delay_ms, jitter_ms;
    uint64_t hits, first_hit_step;
    struct message_rule *next; /* For the same slot. */
} message_rule;

typedef struct crash {
    uint32_t vertex;
    uint64_t step;
} crash;

static void read_rule(process *p, message_rule *rule, wire_reader *in) {
    rule->slot = wire_get_below(in, p->engine.slot_count);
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
    rule->next = p->faults.by_slot[rule->slot];
    p->faults.by_slot[rule->slot] = rule;
}

void faults_read(process *p, wire_reader *in) {
    fault_plan *f = &p->faults;
    f->crash_count = wire_get_count(in);
    if (f->crash_count) f->crashes = memory_zeroed(f->crash_count, sizeof *f->crashes);
    for (uint32_t i = 0; i < f->crash_count; i++) {
        f->crashes[i].vertex = wire_get_below(in, p->engine.vertex_count);
        f->crashes[i].step = wire_get(in);
    }
    f->rule_count = wire_get_count(in);
    if (f->rule_count == 0) return;
    f->rules = memory_zeroed(f->rule_count, sizeof *f->rules);
    f->by_slot = memory_zeroed(p->engine.slot_count, sizeof(message_rule *));
    for (uint32_t i = 0; i < f->rule_count; i++) read_rule(p, &f->rules[i], in);
}

void faults_crash_vertices(process *p) {
    for (uint32_t i = 0; i < p->faults.crash_count; i++)
        if (p->faults.crashes[i].step == p->step)
            engine_crash(&p->engine, p->faults.crashes[i].vertex);
}

static uint64_t draw(const process *p, const message_rule *rule) {
    const uint64_t stream[2] = {htole64(p->engine.seed), htole64(rule->stream)};
    const uint64_t place[2] = {htole64(p->engine.slots[rule->slot].edge_id), htole64(p->step)};
    uint64_t value = 0;
    crypto_shorthash((uint8_t *)&value, (const uint8_t *)place, sizeof place,
                     (const uint8_t *)stream);
    return le64toh(value);
}

static bool hits(const process *p, message_rule *rule) {
    if (p->step < rule->first_step || p->step > rule->last_step || rule->hits == rule->most_hits ||
        draw(p, rule) % BILLION >= rule->p_e9)
        return false;
    if (rule->hits++ == 0) rule->first_hit_step = p->step;
    return true;
}

bool faults_let_through(process *p, uint32_t slot) {
    message_rule *first = p->faults.by_slot ? p->faults.by_slot[slot] : NULL;
    for (message_rule *rule = first; rule; rule = rule->next)
        if (rule->effect == EFFECT_LOSE && hits(p, rule)) return false;
    for (message_rule *rule = first; rule; rule = rule->next) {
        if (rule->effect == EFFECT_LOSE || p->routes[slot].link == LINK_SELF || !hits(p, rule) ||
            p->replaying)
            continue;
        peer_link *l = &p->links[p->routes[slot].link];
        uint64_t chance = draw(p, rule) / BILLION;
        if (rule->effect == EFFECT_CORRUPT)
            l->corruption = chance + 1;
        else
            link_hold(l, rule->delay_ms + chance % (rule->jitter_ms + 1));
    }
    return true;
}

void faults_put_hits(const process *p, buffer *out) {
    for (uint32_t i = 0; i < p->faults.rule_count; i++) {
        const message_rule *rule = &p->faults.rules[i];
        if (rule->hits == 0) continue;
        wire_put(out, rule->slot);
        wire_put(out, rule->fault);
        wire_put(out, rule->first_hit_step);
        wire_put(out, rule->hits);
    }
}
