#include "process/routing.h"

#include "support/memory.h"

void routing_reserve(router *r, uint32_t slot_count) {
    r->routes = memory_zeroed(slot_count, sizeof *r->routes);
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
static bool survives_faults(router *r, uint32_t slot) {
    uint32_t link = r->routes[slot].link;
    message_fate fate = faults_judge(r->faults, slot, r->step, link != LINK_SELF);
    if (fate.corruption && !r->replaying) links_corrupt(r->links, link, fate.corruption);
    if (fate.delayed && !r->replaying) links_hold(r->links, link, fate.delay_ms);
    return !fate.lost;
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

static void route_message(void *context, uint32_t slot, bytes message) {
    router *r = context;
    route to = r->routes[slot];
    count_message(&r->sent, slot, message.size);
    if (r->faults->by_slot && !survives_faults(r, slot)) return;
    if (to.link == LINK_SELF)
        engine_deliver(r->engine, to.slot, message);
    else
        add_to_batch(r, to, message);
}

void routing_send(router *r) {
    traffic *sent = &r->sent;
    sent->messages = sent->bytes = sent->largest_bytes = sent->link_count = 0;
    links_begin_step(r->links, r->step);
    engine_drain(r->engine, route_message, r);
    for (uint32_t i = 0; i < sent->link_count; i++) {
        buffer *batch = &r->batches[sent->links[i]];
        wire_put(batch, 0);
        links_send(r->links, sent->links[i], buffer_view(batch));
        buffer_clear(batch);
    }
}

bool routing_receive(router *r, wire_reader *in) {
    if (wire_get(in) + 1 != r->step) wire_fail(in);
    while (wire_more(in)) {
        uint32_t slot = wire_get_below(in, r->engine->slot_count + 1);
        if (slot == 0) return true;
        if (!engine_deliver(r->engine, slot - 1, wire_get_bytes(in))) wire_fail(in);
    }
    return false;
}
