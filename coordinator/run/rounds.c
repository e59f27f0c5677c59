/* Drives the barrier with the processes' frames, and keeps the counts of rounds and messages.
 *
 * Step k is round k: the vertices read, compute and send. The last step, in which the last vertex
 * returns, delivers nothing and is not counted. */
#include <inttypes.h>
#include <string.h>

#include "run/state.h"
#include "support/memory.h"

static size_t find_phase(run_record *record, const char *name) {
    for (size_t i = 0; i < record->phase_count; i++)
        if (strcmp(record->phases[i].name, name) == 0) return i;
    record->phases = memory_resize(record->phases, record->phase_count + 1, sizeof(run_phase));
    record->phases[record->phase_count] = (run_phase){.name = memory_format("%s", name)};
    return record->phase_count++;
}

static void book_step(run *r, bool counts_as_round) {
    run_record *record = r->record;
    if (!counts_as_round && !r->step_messages) return;
    if (*r->next_phase || record->phase_count == 0)
        r->phase = find_phase(record, *r->next_phase ? r->next_phase : "main");
    record->phases[r->phase].rounds += counts_as_round;
    record->phases[r->phase].messages += r->step_messages;
    record->rounds += counts_as_round;
    record->messages += r->step_messages;
    if (r->options->traced)
        trace_end_round(&record->trace, r->barrier.clock, r->step_messages, r->phase);
    r->step_messages = 0;
    r->next_phase[0] = '\0';
}

static void release(void *context, uint32_t process, const uint32_t *links, uint32_t count) {
    run *r = context;
    wire_begin(&r->frame, FRAME_RELEASE);
    wire_put(&r->frame, r->barrier.step);
    wire_put(&r->frame, r->barrier.clock);
    wire_put(&r->frame, r->barrier.step == r->barrier.quiet_step);
    for (uint32_t i = 0; i < count; i++) wire_put(&r->frame, links[i]);
    recovery_remember(r, process);
    hosts_relay(r, process);
}

static void fail_stalled(run *r) {
    run_fail(r,
             "the program cannot finish: after round %" PRIu64 ", %s waits for ever, with no "
             "mail on its way and no timer set anywhere",
             r->barrier.step, status_unfinished(r).text);
}

static void fail_oversize(run *r) {
    run_fail(r, "vertex %s sent %" PRIu64 " bits to vertex %s %s, over the %u of --congest",
             graph_name(r->graph, r->oversize.vertex).text, 8 * r->oversize_bytes,
             graph_name(r->graph, r->oversize.neighbor).text, status_moment(r).text,
             r->options->congest_bits);
}

void rounds_advance(run *r) {
    barrier_outlook outlook = barrier_look_ahead(&r->barrier);
    uint64_t limit = r->options->max_rounds;
    bool allowed = !limit || r->barrier.step <= limit;
    book_step(r, r->barrier.step > 0 && outlook == BARRIER_OPEN && allowed);
    if (r->roll_call_ms) return; /* A time limit was reached, and is the cause to name. */
    if (r->oversize_bytes) {
        fail_oversize(r);
    } else if (outlook == BARRIER_FINISHED || (outlook == BARRIER_STALLED && r->task->lossy)) {
        run_enter(r, STAGE_COLLECT);
    } else if (outlook == BARRIER_STALLED) {
        fail_stalled(r);
    } else if (!allowed) {
        run_fail(r, "%s had not returned after %" PRIu64 " rounds (--max-rounds)",
                 status_unfinished(r).text, limit);
    } else if (r->history.error_number) {
        run_fail(r, "cannot keep the log for --recover: %s (see TMPDIR)",
                 strerror(r->history.error_number));
    } else {
        injection_strike(r);
        barrier_advance(&r->barrier, release, r);
        r->record->local_rounds = r->barrier.clock;
        r->record->global_waits = r->barrier.global_waits;
        r->waiting_since_ms = uv_now(&r->loop);
    }
}

/* The first of a round's largest messages is named, so that neither timing nor packing chooses. */
static void check_size(run *r, uint32_t process, uint64_t size, uint32_t slot) {
    if (!r->options->congest_bits || 8 * size <= r->options->congest_bits ||
        slot >= plan_slot_count(&r->plan, process))
        return;
    if (size < r->oversize_bytes ||
        (size == r->oversize_bytes && process > r->plan.process_of[r->oversize.vertex]))
        return;
    r->oversize_bytes = size;
    r->oversize = plan_slot_edge(&r->plan, r->graph, process, slot);
}

static void take_trace(run *r, uint32_t process, wire_reader *in) {
    trace *t = &r->record->trace;
    vertex_list list = plan_vertices(&r->plan, r->graph, process);
    for (uint32_t count = wire_get_count(in); count > 0; count--)
        trace_add(t, &t->awake, list.vertices[wire_get_below(in, list.count)]);
    for (uint32_t count = wire_get_count(in); count > 0; count--) {
        uint32_t slot = wire_get_below(in, plan_slot_count(&r->plan, process));
        if (!in->failed)
            trace_add(t, &t->spoke, plan_slot_edge(&r->plan, r->graph, process, slot).edge);
    }
}

static void take_counts(run *r, uint32_t process, wire_reader *in) {
    char phase[MAX_NAME_BYTES];
    r->step_messages += wire_get(in);
    r->record->bytes += wire_get(in);
    uint64_t largest = wire_get(in);
    if (largest > r->record->max_message_bytes) r->record->max_message_bytes = largest;
    check_size(r, process, largest, wire_get_u32(in));
    wire_get_text(in, phase, sizeof phase);
    if (*phase && (!*r->next_phase || strcmp(phase, r->next_phase) < 0))
        memcpy(r->next_phase, phase, sizeof phase);
}

void rounds_on_done(run *r, uint32_t process, wire_reader *in) {
    uint64_t wake = wire_get(in);
    bool awaits_quiet = wire_get(in);
    uint32_t running = wire_get_u32(in);
    r->processes[process].unfinished =
        wire_get_below(in, plan_vertices(&r->plan, r->graph, process).count);
    take_counts(r, process, in);
    take_trace(r, process, in);
    while (wire_more(in))
        if (!barrier_post(&r->barrier, process, wire_get_u32(in))) wire_fail(in);
    if (in->failed || !barrier_arrive(&r->barrier, process, wake, running)) {
        wire_fail(in);
        return;
    }
    if (awaits_quiet) barrier_await_quiet(&r->barrier, process);
    run_go_on(r);
}
