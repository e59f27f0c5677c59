#include "process/report.h"

#include <inttypes.h>

static void put_list(buffer *out, const uint32_t *items, uint64_t count) {
    wire_put(out, count);
    for (uint64_t i = 0; i < count; i++) wire_put(out, items[i]);
}

void report_done(uplink *up, const router *r) {
    engine *e = r->engine;
    const traffic *sent = &r->sent;
    buffer *out = uplink_begin(up, FRAME_DONE);
    wire_put(out, faults_next_wake(r->faults));
    wire_put(out, engine_awaits_quiet(e));
    wide_sum_put(out, e->terms);
    wire_put(out, e->running);
    wire_put(out, engine_first_running(e));
    wire_put(out, sent->messages);
    wire_put(out, sent->bytes);
    wire_put(out, sent->largest_bytes);
    wire_put(out, sent->largest_slot);
    wire_put_text(out, e->phase);
    wire_put_bytes(out, buffer_view(&sent->receipt.fields));
    wire_put_bytes(out, buffer_view(&r->faults->facts));
    put_list(out, e->awake, e->recorder ? e->awake_count : 0);
    if (e->recorder)
        recorder_end_step(e->recorder, out);
    else
        wire_put(out, 0);
    for (uint32_t i = 0; i < sent->link_count; i++) wire_put(out, sent->links[i]);
    uplink_send(up);
}

void report_divergence(uplink *up, uint32_t culprit, uint64_t step) {
    error cause;
    error_set(&cause,
              "after a restart, it %s in round %" PRIu64 " than it did the first time. The program "
              "is not deterministic: it may use the time, a process ID, an address, a file, "
              "random numbers that do not come from its own seed, or uninitialised bytes such as a "
              "struct's padding",
              culprit ? "sent other messages" : "waited or returned otherwise", step);
    uplink_blame(up, culprit, cause.text);
}

static void put_notes(buffer *out, const output_notes *notes, uint32_t count) {
    uint32_t noted = 0;
    for (uint32_t i = 0; notes->kinds && i < count; i++) noted += notes->kinds[i] != VALUE_WHOLE;
    wire_put(out, noted);
    for (uint32_t i = 0; notes->kinds && i < count; i++) {
        if (notes->kinds[i] == VALUE_WHOLE) continue;
        wire_put(out, i);
        wire_put(out, notes->kinds[i]);
        if (notes->kinds[i] == VALUE_TEXT) wire_put_text(out, notes->texts[i]);
    }
}

void report_put_output(buffer *out, const engine *e, const link_set *links,
                       const fault_player *faults) {
    wire_put(out, e->recovers ? spool_end(&links->resend_log) : 0);
    wire_put(out, e->counter_count);
    for (uint32_t i = 0; i < e->counter_count; i++) {
        wire_put_text(out, e->counters[i].name);
        wire_put(out, e->counters[i].sum);
    }
    wire_put(out, e->shortfall.vertex);
    wire_put_text(out, e->shortfall.text ? e->shortfall.text : "");
    wire_put(out, e->running);
    for (uint32_t v = 0; e->running && v < e->vertex_count; v++)
        if (e->vertices[v].vertex) wire_put(out, v);
    for (uint32_t v = 0; v < e->vertex_count; v++) wire_put(out, e->vertices[v].output);
    for (uint32_t slot = 0; slot < e->slot_count; slot++) wire_put(out, e->outputs[slot]);
    put_notes(out, &e->vertex_notes, e->vertex_count);
    put_notes(out, &e->slot_notes, e->slot_count);
    wire_put(out, faults->lost_messages);
    rules_put_hits(&faults->rules, out);
}
