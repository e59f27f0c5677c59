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
    r->step_messages = 0;
    r->next_phase[0] = '\0';
}

static void release(void *context, uint32_t process, const uint32_t *links, uint32_t count) {
    run *r = context;
    wire_begin(&r->frame, FRAME_RELEASE);
    wire_put(&r->frame, r->barrier.step);
    wire_put(&r->frame, r->barrier.clock);
    for (uint32_t i = 0; i < count; i++) wire_put(&r->frame, links[i]);
    recovery_remember(r, process);
    hosts_relay(r, process);
}

static void fail_stalled(run *r) {
    uint32_t process = 0;
    while (r->barrier.seats[process].running == 0) process++;
    run_fail(r,
             "the program cannot finish: after round %" PRIu64 ", %s waits for ever, with no "
             "mail on its way and no timer set anywhere",
             r->barrier.step, status_process(r, process).text);
}

void rounds_advance(run *r) {
    barrier_outlook outlook = barrier_look_ahead(&r->barrier);
    uint64_t limit = r->options->max_rounds;
    bool allowed = !limit || r->barrier.step <= limit;
    book_step(r, r->barrier.step > 0 && outlook == BARRIER_OPEN && allowed);
    if (outlook == BARRIER_FINISHED || (outlook == BARRIER_STALLED && r->task->lossy)) {
        run_enter(r, STAGE_COLLECT);
    } else if (outlook == BARRIER_STALLED) {
        fail_stalled(r);
    } else if (!allowed) {
        run_fail(r, "the run had not finished after %" PRIu64 " rounds (--max-rounds)", limit);
    } else if (r->history.error_number) {
        run_fail(r, "cannot keep the log for --recover: %s (see TMPDIR)",
                 strerror(r->history.error_number));
    } else if (!r->roll_call_ms) {
        injection_strike(r);
        barrier_advance(&r->barrier, release, r);
        r->record->local_rounds = r->barrier.clock;
        r->waiting_since_ms = uv_now(&r->loop);
    }
}

static void take_counts(run *r, wire_reader *in) {
    char phase[MAX_NAME_BYTES];
    r->step_messages += wire_get(in);
    r->record->bytes += wire_get(in);
    uint64_t largest = wire_get(in);
    if (largest > r->record->max_message_bytes) r->record->max_message_bytes = largest;
    wire_get_text(in, phase, sizeof phase);
    if (*phase && (!*r->next_phase || strcmp(phase, r->next_phase) < 0))
        memcpy(r->next_phase, phase, sizeof phase);
}

void rounds_on_done(run *r, uint32_t process, wire_reader *in) {
    uint64_t wake = wire_get(in);
    uint32_t running = wire_get_u32(in);
    take_counts(r, in);
    while (wire_more(in))
        if (!barrier_post(&r->barrier, process, wire_get_u32(in))) wire_fail(in);
    if (in->failed || !barrier_arrive(&r->barrier, process, wake, running))
        wire_fail(in);
    else
        run_go_on(r);
}
