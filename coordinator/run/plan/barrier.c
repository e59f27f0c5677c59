#include "run/plan/barrier.h"

#include <assert.h>
#include <stdlib.h>

#include "support/memory.h"

void barrier_init(barrier *b, const plan *p) {
    *b = (barrier){.plan = p,
                   .fault_clock = TIMER_NEVER,
                   .last_clock = TIMER_NEVER,
                   .running = p->process_count,
                   .entries = memory_zeroed(p->process_count, sizeof *b->entries),
                   .mail = memory_zeroed(p->first_end[p->process_count], sizeof *b->mail),
                   .due = memory_zeroed(p->process_count, sizeof *b->due)};
    for (uint32_t process = 0; process < p->process_count; process++) {
        b->entries[process].running = 1;
        timers_set(&b->timers, &b->entries[process].wake, 0, process);
    }
}

bool barrier_post(barrier *b, uint32_t process, uint32_t link) {
    const plan *p = b->plan;
    if (!b->entries[process].released || link >= plan_link_count(p, process)) return false;
    link_end end = p->ends[p->first_end[process] + link];
    barrier_entry *entry = &b->entries[end.peer];
    if (entry->mail_count == plan_link_count(p, end.peer)) return false;
    if (entry->mail_count == 0) b->due[b->due_count++] = end.peer;
    b->mail[p->first_end[end.peer] + entry->mail_count++] = end.opposite - p->first_end[end.peer];
    return true;
}

bool barrier_arrive(barrier *b, uint32_t process, uint64_t wake, uint32_t running) {
    barrier_entry *entry = &b->entries[process];
    if (!entry->released || wake <= b->clock) return false;
    entry->released = false;
    b->awaited--;
    b->running = b->running - entry->running + running;
    entry->running = running;
    timers_set(&b->timers, &entry->wake, wake, process);
    return true;
}

void barrier_await_quiet(barrier *b, uint32_t process) {
    b->entries[process].awaits_quiet = true;
    b->awaiting_quiet++;
}

static bool is_quiet(const barrier *b) { return !b->due_count && !b->timers.count; }

uint64_t barrier_next_clock(const barrier *b) {
    bool soon = b->due_count || (is_quiet(b) && b->awaiting_quiet);
    uint64_t own = soon ? b->clock + 1 : timers_next_due(&b->timers);
    return own < b->fault_clock ? own : b->fault_clock;
}

barrier_outlook barrier_look_ahead(const barrier *b) {
    uint64_t next = barrier_next_clock(b);
    if (b->running == 0) return BARRIER_FINISHED;
    return next > b->last_clock  ? BARRIER_STOPPED
           : next == TIMER_NEVER ? BARRIER_STALLED
                                 : BARRIER_OPEN;
}

/* Gives each process that waits for quiet a timer for the next round, if the time has come. */
static void end_global_wait(barrier *b) {
    if (!is_quiet(b) || !b->awaiting_quiet) return;
    b->quiet_step = b->step + 1;
    b->global_waits++;
    for (uint32_t process = 0; process < b->plan->process_count; process++)
        if (b->entries[process].awaits_quiet)
            timers_set(&b->timers, &b->entries[process].wake, b->clock + 1, process);
}

void barrier_include(barrier *b, uint32_t process) {
    end_global_wait(b);
    timers_set(&b->timers, &b->entries[process].wake, barrier_next_clock(b), process);
}

void barrier_advance(barrier *b, barrier_releaser *release, void *context) {
    assert(b->awaited == 0 && barrier_look_ahead(b) == BARRIER_OPEN);
    end_global_wait(b);
    b->step++;
    b->clock = barrier_next_clock(b);
    for (timer *t; (t = timers_pop(&b->timers, b->clock));) {
        barrier_entry *entry = CONTAINER_OF(t, barrier_entry, wake);
        if (entry->mail_count == 0) b->due[b->due_count++] = (uint32_t)(entry - b->entries);
    }
    for (const uint32_t *process = b->due; process < b->due + b->due_count; process++) {
        barrier_entry *entry = &b->entries[*process];
        release(context, *process, b->mail + b->plan->first_end[*process], entry->mail_count);
        entry->mail_count = 0;
        entry->released = true;
        b->awaiting_quiet -= entry->awaits_quiet;
        entry->awaits_quiet = false;
    }
    b->awaited = b->due_count;
    b->due_count = 0;
}

void barrier_free(barrier *b) {
    free(b->entries);
    free(b->mail);
    free(b->due);
    timers_free(&b->timers);
}
