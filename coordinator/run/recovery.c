/* Starts a dead vertex process again, and takes it through its past.
 *
 * The coordinator keeps every release, and each process every frame that it sent. The new process
 * gets its releases again, one at a time, and its neighbours send it their frames again. It is
 * deterministic, so it ends up in the same state. The barrier stays shut until then. */
#include <signal.h>

#include "run/state.h"
#include "support/system.h"

enum { MOST_DEATHS_AT_ONE_POINT = 5 };

void recovery_remember(run *r, uint32_t process) {
    if (!r->options->recover) return;
    spool_append(&r->history, process, buffer_view(&r->frame));
}

static void hold_barrier(run *r, process_state *p) {
    r->recovering += !p->recovering;
    p->recovering = true;
}

static void send_kill(run *r, uint32_t process) {
    r->processes[process].doomed = true;
    hosts_signal(r, process, SIGNAL_KILL);
}

void recovery_kill(run *r, uint32_t process) {
    process_state *p = &r->processes[process];
    if (p->recovering)
        p->kills_due++;
    else
        send_kill(r, process);
    hold_barrier(r, p);
}

static bool keeps_dying(const run *r, process_state *p) {
    uint64_t cursor = p->recovering ? p->cursor : UINT64_MAX;
    bool same_point = p->death_step == r->barrier.step && p->death_cursor == cursor;
    p->deaths = same_point ? p->deaths + 1 : 1;
    p->death_step = r->barrier.step;
    p->death_cursor = cursor;
    return p->deaths == MOST_DEATHS_AT_ONE_POINT;
}

void recovery_on_exit(run *r, uint32_t process, int exit_status, int signal) {
    process_state *p = &r->processes[process];
    const char *hint =
        r->task->program && signal == SIGSEGV ? " (the stack of a vertex has 256 KiB)" : "";
    if (!r->options->recover || (!p->doomed && keeps_dying(r, p))) {
        run_fail(r, "%s %s %s%s%s", status_process(r, process).text,
                 system_describe_ending(exit_status, signal).text, status_moment(r).text, hint,
                 r->options->recover
                     ? ", and died at that same point each time that it was restarted"
                     : "");
        return;
    }
    hold_barrier(r, p);
    p->stage = PROCESS_STARTING;
    p->doomed = false;
    p->cursor = 0;
    r->record->restarts++;
    hosts_restart(r, process);
}

static void finish(run *r, uint32_t process) {
    process_state *p = &r->processes[process];
    error err;
    p->recovering = false;
    p->furthest = 0;
    if (!r->barrier.seats[process].released) p->deaths = 0;
    if (r->stage == STAGE_COLLECT) collect_ask(r, process);
    if (--r->recovering > 0) return;
    r->waiting_since_ms = uv_now(&r->loop);
    if (r->stage > STAGE_CONNECT && !status_write_pids(r, &err)) run_fail(r, "%s", err.text);
    run_go_on(r);
}

/* A further kill comes halfway through. A step that the barrier still awaits is no replay. */
void recovery_go_on(run *r, uint32_t process) {
    process_state *p = &r->processes[process];
    bytes past = {0};
    if (p->doomed) return;
    bool more = spool_find(&r->history, &p->cursor, process, &past);
    if (p->cursor > p->furthest) r->waiting_since_ms = uv_now(&r->loop), p->furthest = p->cursor;
    wire_reader fields = wire_read(past);
    wire_get(&fields);
    uint64_t step = more ? wire_get(&(wire_reader){fields.rest}) : r->barrier.step;
    bool live = step == r->barrier.step && r->barrier.seats[process].released;
    if (more) {
        wire_begin(&r->frame, live ? FRAME_RELEASE : FRAME_REPLAY);
        buffer_append(&r->frame, fields.rest.data, fields.rest.size);
        hosts_relay(r, process);
    }
    if (p->kills_due && 2 * step >= r->barrier.step) {
        p->kills_due--;
        send_kill(r, process);
    } else if (!more || live) {
        finish(r, process);
    }
}
