/* The time limits of a run.
 *
 * One stuck vertex makes its neighbours wait too. So when a limit is reached the run stands still
 * for a roll call, and the error names those that do not answer. */
#include "run/state.h"

enum { ROLL_CALL_MS = 1000 };

static void call_roll(run *r) {
    r->roll_call_ms = uv_now(&r->loop);
    for (uint32_t process = 0; r->stage != STAGE_JOIN && process < r->plan.process_count;
         process++) {
        r->processes[process].silent = status_is_awaited(r, process);
        if (!r->processes[process].silent) continue;
        if (r->plan.vertices_per_process > 1) hosts_signal(r, process, SIGNAL_ASK);
        wire_begin(&r->frame, FRAME_PING);
        hosts_relay(r, process);
    }
}

static void time_out(run *r) {
    const run_options *options = r->options;
    bool whole = options->timeout_ms && r->roll_call_ms - r->started_ms >= options->timeout_ms;
    phrase awaited = status_awaited(r);
    if (*awaited.text && r->task->exec)
        error_append(&awaited, " (does its program flush each line?)");
    if (!*awaited.text && r->stage == STAGE_ROUNDS)
        error_set(&awaited, "%s to return", status_unfinished(r).text);
    run_fail(r, "timed out %s (%s %g)%s%s", status_moment(r).text,
             whole ? "--timeout" : "--round-timeout",
             (double)(whole ? options->timeout_ms : options->round_timeout_ms) / 1e3,
             *awaited.text ? ", waiting for " : "", awaited.text);
}

void deadlines_check(run *r) {
    const run_options *options = r->options;
    uint64_t now_ms = uv_now(&r->loop), gap_ms = now_ms - r->last_tick_ms;
    r->last_tick_ms = now_ms;
    if (gap_ms >=
        SUSPENDED_MS) { /* The coordinator itself was stopped, which is no vertex's fault. */
        r->waiting_since_ms = now_ms;
        return;
    }
    hosts_beat(r);
    if (r->stage == STAGE_JOIN &&
        now_ms - r->waiting_since_ms >= options->cluster.join_timeout_ms) {
        run_fail(r, "timed out after %g s (--join-timeout), waiting for %s",
                 (double)options->cluster.join_timeout_ms / 1e3, join_missing(r).text);
    } else if (r->roll_call_ms) {
        if (now_ms - r->roll_call_ms >= ROLL_CALL_MS || !*status_awaited(r).text) time_out(r);
    } else if ((options->timeout_ms && now_ms - r->started_ms >= options->timeout_ms) ||
               (r->stage != STAGE_JOIN &&
                now_ms - r->waiting_since_ms >= options->round_timeout_ms)) {
        call_roll(r);
    }
}
