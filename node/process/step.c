/* One step of a process: wait for the mail that the coordinator announced, run the vertices, write
 * one frame to each link that has messages, and report to the barrier. */
#include "process/state.h"

static void begin_batch(const process *p, peer_link *l) {
    wire_begin(&l->batch, FRAME_DATA);
    wire_put(&l->batch, p->step);
}

static void route_message(void *context, uint32_t slot, bytes message) {
    process *p = context;
    route to = p->routes[slot];
    p->messages++;
    p->message_bytes += message.size;
    if (message.size > p->max_message_bytes ||
        (message.size == p->max_message_bytes && slot < p->largest_slot)) {
        p->max_message_bytes = message.size;
        p->largest_slot = slot;
    }
    if (!faults_let_through(p, slot)) return;
    if (to.link == LINK_SELF) {
        engine_deliver(&p->engine, to.slot, message);
        return;
    }
    peer_link *l = &p->links[to.link];
    if (l->batch.size == 0) {
        p->spoken[p->spoken_count++] = to.link;
        begin_batch(p, l);
    } else if (l->batch.size >= BATCH_BYTES) {
        link_send(l, buffer_view(&l->batch));
        begin_batch(p, l);
    }
    wire_put(&l->batch, (uint64_t)to.slot + 1);
    wire_put_bytes(&l->batch, message);
}

/* Frames are read in the step after the one that sent them, so the barrier itself acknowledges
 * everything that is older than the last step. */
static void trim_journal(process *p) {
    uint64_t end = spool_end(&p->journal);
    spool_discard_before(&p->journal, p->last_step + 1 == p->step ? p->last_step_offset : end);
    p->last_step_offset = end;
    p->last_step = p->step;
}

static void send_messages(process *p) {
    p->messages = p->message_bytes = p->max_message_bytes = p->spoken_count = 0;
    trim_journal(p);
    engine_drain(&p->engine, route_message, p);
    for (uint32_t i = 0; i < p->spoken_count; i++) {
        peer_link *l = &p->links[p->spoken[i]];
        wire_put(&l->batch, 0);
        link_send(l, buffer_view(&l->batch));
        buffer_clear(&l->batch);
    }
}

static void put_list(buffer *out, const uint32_t *items, uint64_t count) {
    wire_put(out, count);
    for (uint64_t i = 0; i < count; i++) wire_put(out, items[i]);
}

static void report_done(process *p) {
    buffer *out = &p->frame;
    wire_begin(out, FRAME_DONE);
    wire_put(out, engine_next_wake(&p->engine));
    wire_put(out, p->engine.quiet != NULL);
    wire_put(out, p->engine.running);
    wire_put(out, engine_first_running(&p->engine));
    wire_put(out, p->messages);
    wire_put(out, p->message_bytes);
    wire_put(out, p->max_message_bytes);
    wire_put(out, p->largest_slot);
    wire_put_text(out, p->engine.phase);
    put_list(out, p->engine.awake, p->traced ? p->engine.awake_count : 0);
    put_list(out, p->engine.sending, p->traced ? p->messages : 0);
    for (uint32_t i = 0; i < p->spoken_count; i++) wire_put(out, p->spoken[i]);
    process_send(p);
}

static void report_failure(process *p) {
    wire_begin(&p->frame, FRAME_FAILURE);
    wire_put(&p->frame, (uint64_t)p->engine.failure.vertex + 1);
    wire_put_text(&p->frame, p->engine.failure.text);
    process_send(p);
}

void step_link_complete(process *p) {
    if (--p->expected_links > 0) return;
    uv_timer_stop(&p->wait_alarm);
    faults_crash_vertices(p);
    if (p->all_quiet) engine_wake_quiet(&p->engine);
    if (!engine_step(&p->engine, p->clock)) {
        report_failure(p);
        return;
    }
    send_messages(p);
    if (p->replaying)
        process_signal(p, FRAME_REPLAY);
    else
        report_done(p);
}

bool step_take_data(process *p, wire_reader *in) {
    if (wire_get(in) + 1 != p->step) wire_fail(in);
    while (wire_more(in)) {
        uint32_t slot = wire_get_below(in, p->engine.slot_count + 1);
        if (slot == 0) return true;
        if (!engine_deliver(&p->engine, slot - 1, wire_get_bytes(in))) wire_fail(in);
    }
    return false;
}

void step_release(process *p, wire_reader *in, bool replaying) {
    p->replaying = replaying;
    p->log_lines = 0;
    p->step = wire_get(in);
    p->clock = wire_get(in);
    p->all_quiet = wire_get(in);
    p->expected_links = 1; /* Holds the step back until the whole list is read. */
    while (wire_more(in)) {
        uint32_t link = wire_get_below(in, p->link_count);
        if (in->failed) return;
        p->expected_links++;
        link_expect(&p->links[link]);
    }
    if (p->expected_links > 1) links_watch_waiting(p);
    step_link_complete(p);
}
