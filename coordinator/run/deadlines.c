#include "run/deadlines.h"

#include <stdlib.h>

#include "support/memory.h"

enum { ROLL_CALL_MS = 1000, MOST_NAMED = 3, LEAST_CONSOLE_MS = 500 };

void deadlines_init(deadlines *d, run_parts *r) { *d = (deadlines){r, status_now_ms(&r->status)}; }

void deadlines_free(deadlines *d) { free(d->unanswered); }

/* ---- Who holds the run up ---- */

static bool is_awaited(const run_parts *r, uint32_t process) {
    if (recovery_is_under_way(&r->recovery, process)) return true;
    if (r->status.stage == STAGE_ROUNDS) return r->barrier.entries[process].released;
    if (r->status.stage == STAGE_COLLECT) return !r->collection.has_answered[process];
    return !r->roster.entries[process].was_ready;
}

static phrase list_awaited(const deadlines *d, bool only_unanswered) {
    const run_parts *r = d->run;
    phrase p = {0};
    uint32_t count = 0;
    for (uint32_t process = 0; process < r->plan.process_count; process++)
        if (is_awaited(r, process) && (!only_unanswered || d->unanswered[process]) &&
            count++ < MOST_NAMED)
            error_append(&p, "%s%s", count > 1 ? ", " : "",
                         roster_describe(&r->roster, process).text);
    if (count > MOST_NAMED) error_append(&p, " and %u other processes", count - MOST_NAMED);
    return p;
}

/* Empty if nobody is awaited. */
static phrase describe_awaited(const deadlines *d) {
    const fleet *f = &d->run->fleet;
    phrase p = {0};
    if (d->run->status.stage == STAGE_JOIN) return join_missing(&d->run->joins);
    if (d->run->hosting.has_unplaced_processes)
        error_set(&p, "a new agent, since %s", d->run->hosting.no_room.text);
    for (uint32_t i = 0; i < f->host_count && !*p.text; i++)
        if (!f->hosts[i]->offer.lost && f->hosts[i]->heard_ms < d->roll_call_ms)
            error_append(&p, "the agent on host %s", f->hosts[i]->offer.name);
    if (!*p.text) p = list_awaited(d, true);
    return *p.text ? p : list_awaited(d, false);
}

static void call_roll(deadlines *d) {
    run_parts *r = d->run;
    d->roll_call_ms = status_now_ms(&r->status);
    if (r->status.stage == STAGE_JOIN) return;
    d->unanswered = memory_resize(d->unanswered, r->plan.process_count, sizeof *d->unanswered);
    for (uint32_t process = 0; process < r->plan.process_count; process++) {
        d->unanswered[process] = is_awaited(r, process);
        if (!d->unanswered[process]) continue;
        if (r->plan.vertices_per_process > 1) fleet_signal(&r->fleet, process, SIGNAL_ASK);
        fleet_relay(&r->fleet, process, buffer_view(roster_begin_frame(&r->roster, FRAME_PING)));
    }
}

/* A stuck vertex can still log, and a signal handler sends FRAME_RUNNING. */
void deadlines_on_frame(deadlines *d, uint32_t process, uint64_t type) {
    if (d->unanswered && type != FRAME_RUNNING && type != FRAME_LOG) d->unanswered[process] = false;
}

/* ---- The limits ---- */

static bool is_past_timeout(const deadlines *d, uint64_t at_ms) {
    uint64_t timeout_ms = d->run->given.options->timeout_ms;
    return timeout_ms && at_ms - d->started_ms >= timeout_ms;
}

static void time_out(const deadlines *d) {
    run_parts *r = d->run;
    const run_options *options = r->given.options;
    bool whole_run = is_past_timeout(d, d->roll_call_ms);
    phrase awaited = describe_awaited(d);
    if (*awaited.text && r->given.task->exec)
        error_append(&awaited, " (does its program flush each line?)");
    if (!*awaited.text && r->status.stage == STAGE_ROUNDS)
        error_set(&awaited, "%s to return", rounds_describe_unfinished(&r->rounds).text);
    if (console_is_blocked(&r->console))
        error_append(&awaited, " (standard error is full: is it being read?)");
    status_fail(&r->status, "timed out %s (%s %g)%s%s", status_moment(&r->status).text,
                whole_run ? "--timeout" : "--round-timeout",
                (double)(whole_run ? options->timeout_ms : options->round_timeout_ms) / 1e3,
                *awaited.text ? ", waiting for " : "", awaited.text);
}

uint64_t deadlines_left_for_console_ms(const deadlines *d) {
    const run_parts *r = d->run;
    uint64_t timeout_ms = r->given.options->timeout_ms, now_ms = status_now_ms(&r->status);
    if (r->record->interrupted || d->roll_call_ms || is_past_timeout(d, now_ms + LEAST_CONSOLE_MS))
        return LEAST_CONSOLE_MS;
    return timeout_ms ? d->started_ms + timeout_ms - now_ms : UINT64_MAX;
}

/* A run that waits for a slow reader of standard error is not stuck, as long as that reads. */
static void count_reading_as_progress(deadlines *d) {
    run_parts *r = d->run;
    if (console_has_large_backlog(&r->console) && r->console.written_bytes > d->console_bytes)
        status_mark_progress(&r->status);
    d->console_bytes = r->console.written_bytes;
}

void deadlines_check(deadlines *d) {
    count_reading_as_progress(d);
    run_status *status = &d->run->status;
    const run_options *options = d->run->given.options;
    uint64_t now_ms = status_now_ms(status), waited_ms = now_ms - status->progress_ms;
    bool joining = status->stage == STAGE_JOIN;
    if (joining && waited_ms >= options->cluster.join_timeout_ms) {
        status_fail(status, "timed out after %g s (--join-timeout), waiting for %s",
                    (double)options->cluster.join_timeout_ms / 1e3,
                    join_missing(&d->run->joins).text);
    } else if (d->roll_call_ms) {
        if (now_ms - d->roll_call_ms >= ROLL_CALL_MS || !*describe_awaited(d).text) time_out(d);
    } else if (is_past_timeout(d, now_ms) || (!joining && waited_ms >= options->round_timeout_ms)) {
        call_roll(d);
    }
}
