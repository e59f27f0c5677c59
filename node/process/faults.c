#include "process/faults.h"

#include <stdlib.h>

#include "engine/engine.h"
#include "support/memory.h"

typedef struct faulty_slot {
    edge_queue queue;
    traitor *traitor;      /* That of the slot's vertex, or NULL if the vertex is honest. */
    uint64_t carried_step; /* The last step in which the slot had a message. */
    bool withheld;
} faulty_slot;

static faulty_slot *slot_at(fault_player *p, uint32_t slot) {
    if (!p->slots) p->slots = memory_zeroed(p->planned_slots, sizeof *p->slots);
    return &p->slots[slot];
}

static void list_add(buffer *list, uint32_t number) { buffer_append(list, &number, sizeof number); }
static uint32_t *list_items(const buffer *list) { return (uint32_t *)(void *)list->data; }
static size_t list_count(const buffer *list) { return list->size / sizeof(uint32_t); }

/* ---- What the coordinator says ---- */

static void make_traitor(fault_player *p, uint32_t vertex) {
    traitor *t = memory_zeroed(1, sizeof *t);
    for (uint32_t slot = engine_first_slot(p->engine, vertex);
         slot < p->engine->vertices[vertex].end_slot; slot++)
        p->slots[slot].traitor = t;
    p->has_traitors = true;
}

void faults_read(fault_player *p, wire_reader *in) {
    while (wire_more(in)) {
        const message_rule *rule = rules_read(&p->rules, p->planned_slots, in);
        if (in->failed) return;
        if (!slot_at(p, rule->slot)->traitor && rule->effect == EFFECT_BETRAY)
            make_traitor(p, p->engine->owners[rule->slot]);
    }
}

/* Only a vertex's first crash counts. */
static void take_last_step(fault_player *p, uint32_t vertex, wire_reader *in) {
    real_vertex *real = &p->engine->vertices[vertex];
    uint32_t first = engine_first_slot(p->engine, vertex);
    for (uint32_t slot = first; slot < real->end_slot && !real->crashed; slot++)
        slot_at(p, slot)->withheld = true;
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        uint32_t port = wire_get_below(in, real->end_slot - first);
        if (!in->failed && !real->crashed) slot_at(p, first + port)->withheld = false;
    }
    real->crashed = true;
    list_add(&p->dying_vertices, vertex);
}

void faults_take_orders(fault_player *p, wire_reader *in) {
    engine *e = p->engine;
    for (fault_order order; (order = wire_get_below(in, ORDER_FORGE + 1)) != ORDER_END;) {
        uint32_t vertex = wire_get_below(in, e->vertex_count), first = engine_first_slot(e, vertex);
        if (in->failed) return;
        if (order == ORDER_CRASH && !e->vertices[vertex].crashed) engine_crash(e, vertex);
        if (order == ORDER_LAST_STEP) take_last_step(p, vertex, in);
        if (order == ORDER_REBOOT) engine_reboot(e, vertex);
        if (order == ORDER_FORGE)
            list_add(&p->forged_slots,
                     first + wire_get_below(in, e->vertices[vertex].end_slot - first));
    }
}

/* ---- One message ---- */

static void note(fault_player *p, message_effect effect, const message_rule *rule, bytes forgery) {
    if (!p->lists) return;
    wire_put(&p->facts, effect);
    wire_put(&p->facts, rule->slot);
    wire_put(&p->facts, rule->delay);
    wire_put(&p->facts, rule->overtake);
    wire_put(&p->facts, rule->silences);
    wire_put_bytes(&p->facts, forgery);
}

static void show(fault_player *p, trace_kind kind, uint32_t slot, bytes message) {
    if (p->engine->recorder) recorder_note(p->engine->recorder, kind, slot, message);
}

/* Gives the next rule with this effect that hits the message, and counts and notes that. */
static message_rule *strike(fault_player *p, uint32_t slot, message_effect effect,
                            message_rule *after) {
    message_rule *rule = rules_next_hit(&p->rules, slot, effect, after);
    if (rule) rules_count(&p->rules, rule);
    if (rule) note(p, effect, rule, rule->forgery);
    return rule;
}

/* Tells whether the traitor drops the message. Its first message counts as forged whatever it does
 * with it, so that it is faulty in a replay of the list too. */
static bool betray(fault_player *p, uint32_t slot, bytes *message) {
    enum { KEEP, DROP, REPLACE, CHOICES };
    traitor *t = p->slots[slot].traitor;
    message_rule *rule = t ? rules_next_hit(&p->rules, slot, EFFECT_BETRAY, NULL) : NULL;
    if (!rule) return false;
    uint64_t random = rules_draw(&p->rules, rule), choice = random % CHOICES;
    if (choice == REPLACE) *message = traitor_lie(t, random / CHOICES);
    if (choice != KEEP || !t->has_forged) rules_count(&p->rules, rule);
    if (choice == REPLACE || !t->has_forged) note(p, EFFECT_FORGE, rule, *message);
    if (choice == DROP) note(p, EFFECT_LOSE, rule, (bytes){0});
    t->has_forged = true;
    return choice == DROP;
}

/* The delays of several faults add up, and so do their copies. */
static void pass_on(fault_player *p, uint32_t slot, bytes message, bool forged) {
    edge_queue *queue = &p->slots[slot].queue;
    uint64_t delay = 0, copies = 1;
    bool overtake = true;
    for (message_rule *rule = NULL; (rule = rules_next_hit(&p->rules, slot, EFFECT_LATE, rule));) {
        rules_count(&p->rules, rule);
        delay = delay + rule->delay < INT32_MAX ? delay + rule->delay : INT32_MAX;
        overtake &= rule->overtake;
    }
    if (delay)
        note(p, EFFECT_LATE, &(message_rule){slot, .overtake = overtake, .delay = (uint32_t)delay},
             (bytes){0});
    for (message_rule *rule = NULL; (rule = strike(p, slot, EFFECT_DUPLICATE, rule));) copies++;
    if (!queue->first && !delay && copies == 1) {
        p->deliver(p->context, slot, message, forged ? TRACE_FORGED : TRACE_SENT);
        return;
    }
    if (!queue->first) list_add(&p->queued_slots, slot);
    if (delay || queue->first) show(p, TRACE_HELD, slot, message);
    for (uint64_t copy = 0; copy < copies; copy++) {
        bool waits = delay || queue->first;
        held_message *held = edge_queue_add(queue, message);
        held->shown_as = forged  ? TRACE_FORGED
                         : copy  ? TRACE_COPY
                         : waits ? TRACE_LATE
                                 : TRACE_SENT;
        held->due = p->engine->clock + delay;
        held->can_be_overtaken = delay && overtake;
    }
}

static void carry(fault_player *p, uint32_t slot, bytes message) {
    const message_rule *forger = strike(p, slot, EFFECT_FORGE, NULL);
    p->slots[slot].carried_step = p->rules.step;
    const bytes sent = message;
    if (forger && !forger->silences) message = forger->forgery;
    bool kept_back = forger ? forger->silences : betray(p, slot, &message);
    if (!kept_back && !strike(p, slot, EFFECT_LOSE, NULL)) {
        pass_on(p, slot, message, forger || !bytes_equal(message, sent));
        return;
    }
    p->lost_messages++;
    show(p, TRACE_LOST, slot, message);
}

bool faults_withhold(const fault_player *p, uint32_t slot) { return p->slots[slot].withheld; }

void faults_carry(fault_player *p, uint32_t slot, bytes message) {
    if (p->slots[slot].traitor) traitor_learn(p->slots[slot].traitor, message);
    carry(p, slot, message);
}

/* ---- Steps ---- */

void faults_begin_step(fault_player *p, uint64_t step) {
    const mailbox *mail = &p->engine->post.arriving;
    p->rules.step = step;
    buffer_clear(&p->facts);
    for (uint32_t slot = 0;
         p->has_traitors && (slot = index_set_next(&mail->full, slot)) != INDEX_NONE; slot++)
        if (p->slots[slot].traitor) traitor_learn(p->slots[slot].traitor, mailbox_view(mail, slot));
}

static void serve_queues(fault_player *p) {
    uint32_t *slots = list_items(&p->queued_slots);
    uint64_t clock = p->engine->clock, next_due = UINT64_MAX;
    size_t kept = 0;
    for (size_t i = 0; i < list_count(&p->queued_slots); i++) {
        edge_queue *queue = &p->slots[slots[i]].queue;
        held_message *held = edge_queue_take(queue, clock);
        if (held) p->deliver(p->context, slots[i], (bytes){held->data, held->size}, held->shown_as);
        free(held);
        uint64_t due = edge_queue_next_due(queue, clock + 1);
        if (due < next_due) next_due = due;
        if (queue->first) slots[kept++] = slots[i];
    }
    p->queued_slots.size = kept * sizeof *slots;
    p->next_due = kept ? next_due : 0;
}

void faults_end_step(fault_player *p) {
    for (size_t i = 0; i < list_count(&p->forged_slots); i++) {
        uint32_t slot = list_items(&p->forged_slots)[i];
        if (slot_at(p, slot)->carried_step != p->rules.step) carry(p, slot, (bytes){0});
    }
    serve_queues(p);
    for (size_t i = 0; i < list_count(&p->dying_vertices); i++)
        engine_crash(p->engine, list_items(&p->dying_vertices)[i]);
    p->forged_slots.size = p->dying_vertices.size = 0;
}

uint64_t faults_next_wake(const fault_player *p) {
    uint64_t wake = engine_next_wake(p->engine);
    return p->next_due && p->next_due < wake ? p->next_due : wake;
}
