#include "process/routing.h"

#include "support/memory.h"

void routing_reserve(router *r) {
    r->batches = memory_zeroed(r->links->count, sizeof *r->batches);
    r->sent.links = memory_zeroed(r->links->count, sizeof *r->sent.links);
}

static void count_message(traffic *sent, uint32_t slot, size_t size) {
    sent->messages++;
    sent->bytes += size;
    if (size > sent->largest_bytes || (size == sent->largest_bytes && slot < sent->largest_slot)) {
        sent->largest_bytes = size;
        sent->largest_slot = slot;
    }
}

/* A replay counts the hits again, but neither delays nor corrupts. */
static void play_masked_faults(router *r, uint32_t slot, uint32_t link) {
    rule_set *rules = &r->faults->rules;
    for (message_effect effect = EFFECT_CORRUPT; effect <= EFFECT_DELAY; effect++) {
        for (message_rule *rule = NULL; (rule = rules_next_hit(rules, slot, effect, rule));) {
            uint64_t random = rules_draw(rules, rule);
            rules_count(rules, rule);
            if (r->replaying) continue;
            if (effect == EFFECT_CORRUPT)
                links_corrupt(r->links, link, random + 1);
            else
                links_hold(r->links, link, rule->delay + random % ((uint64_t)rule->jitter_ms + 1));
        }
    }
}

static void begin_batch(buffer *batch, uint64_t step) {
    wire_begin(batch, FRAME_DATA);
    wire_put(batch, step);
}

static void add_to_batch(router *r, route to, bytes message) {
    buffer *batch = &r->batches[to.link];
    if (batch->size == 0) {
        r->sent.links[r->sent.link_count++] = to.link;
        begin_batch(batch, r->step);
    } else if (batch->size >= BATCH_BYTES) {
        links_send(r->links, to.link, buffer_view(batch));
        begin_batch(batch, r->step);
    }
    wire_put(batch, (uint64_t)to.slot + 1);
    wire_put_bytes(batch, message);
}

void routing_deliver(void *context, uint32_t slot, bytes message, trace_kind kind) {
    router *r = context;
    route to = r->engine->post.routes[slot];
    if (r->engine->recorder) recorder_note(r->engine->recorder, kind, slot, message);
    if (to.link == LINK_SELF) {
        post_deliver(&r->engine->post, to.slot, message);
        return;
    }
    if (r->faults->rules.count) play_masked_faults(r, slot, to.link);
    add_to_batch(r, to, message);
}

static void route_letter(router *r, letter *l) {
    route to = r->engine->post.routes[l->slot];
    if (r->engine->recovers) receipt_add(&r->sent.receipt, r->engine, l);
    if (!r->faults->slots) {
        count_message(&r->sent, l->slot, l->size);
        if (to.link == LINK_SELF && !r->engine->recorder) {
            post_move(&r->engine->post, to.slot, l);
            return;
        }
        routing_deliver(r, l->slot, letter_view(l), TRACE_SENT);
    } else if (!faults_withhold(r->faults, l->slot)) {
        count_message(&r->sent, l->slot, l->size);
        faults_carry(r->faults, l->slot, letter_view(l));
    }
    letter_discard(l);
}

void routing_send(void *context, letter *letters, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) route_letter(context, &letters[i]);
}

void routing_begin_step(router *r) {
    r->sent.messages = r->sent.bytes = r->sent.largest_bytes = r->sent.link_count = 0;
    receipt_begin(&r->sent.receipt);
    links_begin_step(r->links, r->step);
}

void routing_end_step(router *r) {
    const traffic *sent = &r->sent;
    for (uint32_t i = 0; i < sent->link_count; i++) {
        buffer *batch = &r->batches[sent->links[i]];
        wire_put(batch, 0);
        links_send(r->links, sent->links[i], buffer_view(batch));
        buffer_clear(batch);
    }
}

/* Messages are read some at a time, so that their places in the inbox are fetched together. */
bool routing_receive(router *r, wire_reader *in) {
    struct {
        uint32_t slot;
        bytes message;
    } ahead[32];
    post *p = &r->engine->post;
    bool last = false;
    if (wire_get(in) + 1 != r->step) wire_fail(in);
    while (!last && wire_more(in)) {
        size_t count = 0;
        for (; count < COUNT_OF(ahead) && wire_more(in); count++) {
            uint32_t slot_after = wire_get_below(in, r->engine->slot_count + 1);
            last = slot_after == 0;
            if (last) break;
            post_expect(p, ahead[count].slot = slot_after - 1);
            ahead[count].message = wire_get_bytes(in);
        }
        for (size_t i = 0; i < count; i++)
            if (!post_deliver(p, ahead[i].slot, ahead[i].message)) wire_fail(in);
    }
    return last;
}
