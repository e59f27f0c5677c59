#include "run/processes/recovery.h"

#include <assert.h>
#include <signal.h>
#include <stdlib.h>

#include "support/memory.h"
#include "support/system.h"

enum { MOST_DEATHS_AT_ONE_POINT = 5 };

typedef struct recovery_case {
    bool recovering;
    bool kill_pending;          /* A fault has killed it, and its agent has not said so yet. */
    uint32_t kills_due;         /* Further kills by faults, each during a replay. */
    uint64_t replayed;          /* How many of its past releases it has been sent again. */
    uint64_t furthest_replayed; /* Over all attempts. Only a replay past it counts as progress. */
    uint64_t death_round, death_replayed; /* The point of its latest death. */
    uint32_t deaths;                      /* How often in a row it died at that point. */
} recovery_case;

void recovery_init(recovery *r, roster *processes, run_status *status, const barrier *b,
                   run_record *record) {
    *r = (recovery){processes, status, b, record,

                    .cases = memory_zeroed(b->plan->process_count, sizeof *r->cases)};
}

void recovery_free(recovery *r) {
    spool_free(&r->history);
    free(r->cases);
}

static bool is_enabled(const recovery *r) { return r->roster->given->options->recover; }

bool recovery_open_history(recovery *r, error *err) {
    return !is_enabled(r) || spool_open_file(&r->history, err) ||
           error_context(err, "cannot keep the log for --recover");
}

/* The history has two keys for each process, and the n-th receipt answers the n-th release. */
static uint32_t release_key(uint32_t process) { return 2 * process; }
static uint32_t receipt_key(uint32_t process) { return 2 * process + 1; }

static void remember(recovery *r, uint32_t series, bytes record) {
    if (!is_enabled(r)) return;
    uint64_t before = spool_end(&r->history);
    spool_append(&r->history, series, record);
    r->record->recovery_log_bytes += spool_end(&r->history) - before;
}

void recovery_remember_release(recovery *r, uint32_t process, bytes release) {
    remember(r, release_key(process), release);
}

void recovery_remember_receipt(recovery *r, uint32_t process, bytes receipt) {
    remember(r, receipt_key(process), receipt);
}

bool recovery_check_history(const recovery *r, error *err) {
    return !r->history.error_number ||
           error_set(err, "cannot keep the log for --recover: %s (see TMPDIR)",
                     strerror(r->history.error_number));
}

bool recovery_is_under_way(const recovery *r, uint32_t process) {
    return r->cases[process].recovering;
}

/* ---- Deaths ---- */

static void hold_barrier(recovery *r, recovery_case *c) {
    r->recovering += !c->recovering;
    c->recovering = true;
}

static void send_kill(recovery *r, uint32_t process) {
    r->cases[process].kill_pending = true;
    fleet_signal(r->roster->fleet, process, SIGNAL_KILL);
}

void recovery_kill(recovery *r, uint32_t process) {
    recovery_case *c = &r->cases[process];
    if (c->recovering)
        c->kills_due++;
    else
        send_kill(r, process);
    hold_barrier(r, c);
}

static bool keeps_dying(const recovery *r, recovery_case *c) {
    uint64_t replayed = c->recovering ? c->replayed : UINT64_MAX;
    bool same_point = c->death_round == r->barrier->step && c->death_replayed == replayed;
    c->deaths = same_point ? c->deaths + 1 : 1;
    c->death_round = r->barrier->step;
    c->death_replayed = replayed;
    return c->deaths == MOST_DEATHS_AT_ONE_POINT;
}

/* A vertex process passes on the status of a program of --exec, in which a signal counts from 128.
 */
static void fail_on_exit(recovery *r, uint32_t process, int exit_status, int signal) {
    const task *t = r->roster->given->task;
    bool was_program = t->exec && !signal && is_enabled(r);
    bool may_be_stack = t->program && signal == SIGSEGV;
    status_fail(
        r->status, "%s%s %s %s%s%s", was_program ? "the program of " : "",
        roster_describe(r->roster, process).text,
        system_describe_ending(exit_status,
                               was_program && exit_status > 128 && exit_status < 128 + NSIG
                                   ? exit_status - 128
                                   : signal)
            .text,
        status_moment(r->status).text, may_be_stack ? " (the stack of a vertex has 256 KiB)" : "",
        is_enabled(r) ? ", and died at that same point each time that it was restarted" : "");
}

void recovery_start_over(recovery *r, uint32_t process) {
    recovery_case *c = &r->cases[process];
    hold_barrier(r, c);
    roster_on_gone(r->roster, process);
    c->kill_pending = false;
    c->replayed = 0;
    r->record->restarts++;
}

void recovery_on_exit(recovery *r, uint32_t process, int exit_status, int signal) {
    recovery_case *c = &r->cases[process];
    if (!is_enabled(r) || (!c->kill_pending && keeps_dying(r, c))) {
        fail_on_exit(r, process, exit_status, signal);
        return;
    }
    recovery_start_over(r, process);
    fleet_restart(r->roster->fleet, process);
}

/* ---- Replay ---- */

static void finish(recovery *r, uint32_t process) {
    recovery_case *c = &r->cases[process];
    assert(c->recovering && r->recovering > 0 && !c->kill_pending);
    c->recovering = false;
    c->furthest_replayed = 0;
    if (!r->barrier->entries[process].released) c->deaths = 0;
    if (--r->recovering > 0) return;
    status_mark_progress(r->status);
    if (r->status->stage > STAGE_CONNECT) roster_write_pids(r->roster);
}

/* A step without a receipt is the one that the barrier still waits for. It is no replay: the
 * process has to report it. */
bool recovery_replay_next(recovery *r, uint32_t process) {
    recovery_case *c = &r->cases[process];
    bytes receipt = {0}, release = {0};
    error err;
    if (c->kill_pending) return false;
    bool awaited =
        !spool_find(&r->history, &(uint64_t){c->replayed}, receipt_key(process), &receipt);
    buffer *out = roster_begin_frame(r->roster, awaited ? FRAME_RELEASE : FRAME_REPLAY);
    if (!awaited) wire_put_bytes(out, receipt);
    bool found = spool_find(&r->history, &c->replayed, release_key(process), &release);
    if (!recovery_check_history(r, &err)) {
        status_fail(r->status, "%s", err.text);
        return false;
    }
    if (c->replayed > c->furthest_replayed) {
        c->furthest_replayed = c->replayed;
        status_mark_progress(r->status);
    }
    wire_reader fields = wire_read(release);
    wire_get(&fields);
    uint64_t step = found ? wire_get(&(wire_reader){fields.rest}) : r->barrier->step;
    assert(step <= r->barrier->step && (found || awaited));
    if (found) {
        buffer_append(out, fields.rest.data, fields.rest.size);
        roster_send(r->roster, process);
    }
    if (c->kills_due && 2 * step >= r->barrier->step) {
        c->kills_due--;
        send_kill(r, process);
    } else if (awaited) {
        finish(r, process);
    }
    return !c->recovering;
}
