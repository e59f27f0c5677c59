#include "run/rounds/rounds.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "run/plan/tracing.h"
#include "support/memory.h"

void rounds_init(rounds *r, recovery *recovers, barrier *b) {
    *r = (rounds){recovers->roster->given,
                  recovers->status,
                  recovers->record,
                  b,
                  recovers->roster,
                  recovers,
                  memory_zeroed(b->plan->process_count, sizeof *r->first_unfinished)};
}

void rounds_free(rounds *r) { free(r->first_unfinished); }

/* A culprit comes first. The signal of a roll call can end a vertex's sleep(), so the vertex that
 * held the run up may have finished its step since. */
phrase rounds_describe_unfinished(const rounds *r) {
    uint32_t count = r->given->plan->process_count, process = 0;
    for (uint32_t i = 0; i < count; i++)
        if (r->roster->entries[i].culprit) return roster_describe(r->roster, i);
    while (process + 1 < count && r->barrier->entries[process].running == 0) process++;
    return roster_describe_vertex(r->roster, process, r->first_unfinished[process]);
}

/* ---- Between steps ---- */

static size_t find_phase(run_record *record, const char *name) {
    for (size_t i = 0; i < record->phase_count; i++)
        if (strcmp(record->phases[i].name, name) == 0) return i;
    record->phases = memory_resize(record->phases, record->phase_count + 1, sizeof(run_phase));
    record->phases[record->phase_count] = (run_phase){.name = memory_format("%s", name)};
    return record->phase_count++;
}

static bool is_within_max_rounds(const rounds *r) {
    uint64_t limit = r->given->options->max_rounds;
    return !limit || r->barrier->step <= limit;
}

void rounds_record_step(rounds *r) {
    run_record *record = r->record;
    if (r->step_is_recorded) return;
    r->step_is_recorded = true;
    barrier_outlook outlook = barrier_look_ahead(r->barrier);
    bool clock_goes_on = outlook == BARRIER_OPEN ||
                         (outlook == BARRIER_STOPPED && r->barrier->clock < r->barrier->last_clock);
    bool counts_as_round = r->barrier->step > 0 && clock_goes_on && is_within_max_rounds(r);
    if (!counts_as_round && !r->step_messages) return;
    if (*r->next_phase || record->phase_count == 0)
        r->phase = find_phase(record, *r->next_phase ? r->next_phase : "main");
    record->phases[r->phase].rounds += counts_as_round;
    record->phases[r->phase].messages += r->step_messages;
    record->rounds += counts_as_round;
    record->messages += r->step_messages;
    if (r->given->options->traced && counts_as_round)
        trace_end_round(&record->trace, r->barrier->clock, r->step_messages, r->phase);
    else
        trace_end_last_step(&record->trace, r->step_messages);
    r->step_messages = 0;
    r->next_phase[0] = '\0';
}

static void release(void *context, uint32_t process, const uint32_t *links, uint32_t count) {
    rounds *r = context;
    buffer *out = roster_begin_frame(r->roster, FRAME_RELEASE);
    wire_put(out, r->barrier->step);
    wire_put(out, r->barrier->clock);
    wire_put(out, r->barrier->step == r->barrier->quiet_step);
    if (r->barrier->step == r->barrier->quiet_step) wide_sum_put(out, r->terms);
    buffer *orders = &r->roster->entries[process].orders;
    buffer_append(out, orders->data, orders->size);
    buffer_clear(orders);
    wire_put(out, ORDER_END);
    for (uint32_t i = 0; i < count; i++) wire_put(out, links[i]);
    recovery_remember_release(r->recovery, process, buffer_view(out));
    roster_send(r->roster, process);
}

static void fail_oversize(rounds *r) {
    status_fail(r->status,
                "vertex %s sent %" PRIu64 " bits to vertex %s %s, over the %u of --congest",
                graph_name(r->given->graph, r->oversize.vertex).text, 8 * r->oversize_bytes,
                graph_name(r->given->graph, r->oversize.neighbor).text,
                status_moment(r->status).text, r->given->options->congest_bits);
}

static bool end_rounds(rounds *r, barrier_outlook outlook) {
    r->record->stopped = outlook == BARRIER_STOPPED;
    if (r->record->stopped) r->record->local_rounds = r->barrier->last_clock;
    return false;
}

bool rounds_can_continue(rounds *r) {
    barrier_outlook outlook = barrier_look_ahead(r->barrier);
    error err;
    if (r->oversize_bytes)
        fail_oversize(r);
    else if (outlook != BARRIER_OPEN)
        return end_rounds(r, outlook);
    else if (!is_within_max_rounds(r))
        status_fail(r->status, "%s had not returned after %u rounds (--max-rounds)",
                    rounds_describe_unfinished(r).text, r->given->options->max_rounds);
    else if (!recovery_check_history(r->recovery, &err))
        status_fail(r->status, "%s", err.text);
    return !r->status->failed;
}

void rounds_begin_next(rounds *r) {
    assert(r->step_is_recorded);
    barrier_advance(r->barrier, release, r);
    if (r->barrier->step == r->barrier->quiet_step) r->terms = (wide_sum){0};
    r->step_is_recorded = false;
    r->record->local_rounds = r->barrier->clock;
    r->record->global_waits = r->barrier->global_waits;
    r->status->round = r->barrier->step;
    status_mark_progress(r->status);
}

/* ---- Within a step ---- */

/* The first of a round's largest messages is named, so that neither timing nor packing chooses. */
static void check_size(rounds *r, uint32_t process, uint64_t size, uint32_t slot) {
    if (!r->given->options->congest_bits || 8 * size <= r->given->options->congest_bits ||
        slot >= plan_slot_count(r->given->plan, process))
        return;
    if (size < r->oversize_bytes ||
        (size == r->oversize_bytes && process > r->given->plan->process_of[r->oversize.vertex]))
        return;
    r->oversize_bytes = size;
    r->oversize = plan_slot_edge(r->given->plan, r->given->graph, process, slot);
}

static void take_counts(rounds *r, uint32_t process, wire_reader *in) {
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

static void take_struck(rounds *r, uint32_t process, wire_reader in) {
    const run_inputs *given = r->given;
    while (wire_more(&in)) {
        struck_fault deed = {r->barrier->clock, wire_get_below(&in, EFFECT_DUPLICATE + 1)};
        uint32_t slot = wire_get_below(&in, plan_slot_count(given->plan, process));
        deed.delay = wire_get_u32(&in);
        deed.overtake = wire_get(&in);
        deed.silences = wire_get(&in);
        bytes forgery = wire_get_bytes(&in);
        if (in.failed || deed.effect == EFFECT_NONE || deed.effect == EFFECT_BETRAY) {
            status_fail(r->status, "%s sent a malformed frame",
                        roster_describe(r->roster, process).text);
            return;
        }
        slot_edge e = plan_slot_edge(given->plan, given->graph, process, slot);
        deed.place = fault_direction(given->graph, e.edge, e.vertex);
        struck_add(&r->record->struck, deed, forgery);
    }
}

void rounds_on_done(rounds *r, uint32_t process, wire_reader *in) {
    uint64_t wake = wire_get(in);
    bool awaits_quiet = wire_get(in);
    r->terms = wide_sum_add(r->terms, wide_sum_get(in));
    uint32_t running = wire_get_u32(in);
    r->first_unfinished[process] = wire_get_below(in, inputs_vertices(r->given, process).count);
    take_counts(r, process, in);
    recovery_remember_receipt(r->recovery, process, wire_get_bytes(in));
    take_struck(r, process, wire_read(wire_get_bytes(in)));
    tracing_take(&r->record->trace, r->given, process, in);
    while (wire_more(in))
        if (!barrier_post(r->barrier, process, wire_get_u32(in))) wire_fail(in);
    if (in->failed || !barrier_arrive(r->barrier, process, wake, running)) {
        wire_fail(in);
        return;
    }
    if (awaits_quiet) barrier_await_quiet(r->barrier, process);
}
