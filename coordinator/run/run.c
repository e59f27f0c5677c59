/* The life of a run: its loop, and its stages.
 *
 * Success: hosts join, processes start and connect, rounds, collection, stop. Any failure goes
 * straight to the stop, which tells each host and waits until its processes are gone.
 *
 * An event only updates the module that it concerns, or records a failure. After the events of each
 * turn of the loop, advance() looks at the modules and moves the run on. */
#include "run/run.h"

#include <assert.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>

#include "run/deadlines.h"
#include "run/dispatch.h"
#include "run/fleet/long_work.h"
#include "run/progress.h"
#include "support/memory.h"
#include "support/system.h"

enum { STOP_DEADLINE_MS = 1000, STOP_MS_PER_PROCESS = 2 };

static const int watched_signals[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};

typedef struct {
    run_parts parts;
    deadlines deadlines;
    uint64_t started_ns, stage_started_ns, last_tick_ms;
    uv_loop_t loop;
    uv_timer_t ticker;
    uv_prepare_t before_waiting;
    uv_signal_t signals[COUNT_OF(watched_signals)];
} run;

static double seconds_since(uint64_t then_ns) { return (double)(uv_hrtime() - then_ns) / 1e9; }

/* ---- Stages ---- */

static void make_plan(void *context) {
    run_parts *p = context;
    uint32_t packing = p->given.options->vertices_per_process;
    plan_make(&p->plan, p->given.graph,
              packing == PACKING_AUTO ? hosting_auto_packing(&p->hosting) : packing,
              p->given.options->ids, p->given.task->seed);
}

/* Makes the plan, and the modules whose tables follow it. */
static bool plan_processes(run_parts *p, error *err) {
    long_work_do(&p->fleet, make_plan, p);
    barrier_init(&p->barrier, &p->plan);
    p->barrier.last_clock = p->given.options->stop_at;
    fleet_reserve(&p->fleet, p->plan.process_count);
    roster_init(&p->roster, &p->given, &p->fleet);
    links_init(&p->links, &p->roster, &p->status);
    recovery_init(&p->recovery, &p->roster, &p->status, &p->barrier, p->record);
    rounds_init(&p->rounds, &p->recovery, &p->barrier);
    pauses_init(&p->pauses, &p->fleet, p->plan.process_count);
    return recovery_open_history(&p->recovery, err);
}

static void place_processes_and_faults(void *context) {
    run_parts *p = context;
    error err;
    if (!hosting_place(&p->hosting, &err) || !injection_aim(&p->injector, &err))
        status_fail(&p->status, "%s", err.text);
}

/* Only --vertices-per-process auto has to wait for the hosts before it can plan. */
static void start_processes(run_parts *p) {
    error err;
    fleet_order_initial_hosts(&p->fleet);
    if (p->given.options->vertices_per_process == PACKING_AUTO && !plan_processes(p, &err))
        status_fail(&p->status, "%s", err.text);
    else
        long_work_do(&p->fleet, place_processes_and_faults, p);
    if (p->status.failed) return;
    fleet_spawn(&p->fleet);
    p->record->processes = p->plan.process_count;
}

/* An agent that the coordinator launched shares its terminal, so it need not repeat the error. */
static void stop_hosts(run_parts *p) {
    error cause = {""};
    if (p->status.failed && !p->launch.count)
        error_set(&cause, "the run failed: %s", p->status.failure.text);
    fleet_stop(&p->fleet, cause.text);
    if (!fleet_is_complete(&p->fleet)) launch_signal(&p->launch, SIGTERM);
}

/* Begins the next round if the last one is complete. Returns true once there is no next round. */
static bool play_rounds(run *r) {
    run_parts *p = &r->parts;
    if (p->barrier.awaited || p->recovery.recovering) return false;
    rounds_record_step(&p->rounds);
    if (deadlines_hold_the_run(&r->deadlines) || console_has_large_backlog(&p->console))
        return false;
    if (!rounds_can_continue(&p->rounds)) return true;
    injection_strike(&p->injector);
    rounds_begin_next(&p->rounds);
    return false;
}

/* A deadlock is damage if faults may have caused it. If not, it is the program's own failure. */
static bool has_collected(run_parts *p) {
    if (p->collection.answer_count < p->plan.process_count) return false;
    run_record_sort(p->record);
    if (p->record->stuck_count && !p->given.task->lossy)
        status_fail(&p->status, "the program cannot finish: after round %" PRIu64 ", %s",
                    p->status.round, run_record_describe_stuck(p->record, p->given.graph).text);
    return true;
}

/* Does what the current stage can do now, and tells whether the stage is complete. */
static bool work_on_stage(run *r) {
    run_parts *p = &r->parts;
    switch (p->status.stage) {
    case STAGE_JOIN:
        return fleet_is_complete(&p->fleet);
    case STAGE_CONNECT:
        return p->roster.ready_count == p->plan.process_count && !p->recovery.recovering;
    case STAGE_ROUNDS:
        return play_rounds(r);
    default:
        return has_collected(p);
    }
}

static void enter_stage(run *r, run_stage stage) {
    run_parts *p = &r->parts;
    run_stage left = p->status.stage;
    assert(stage == left + 1 || (stage == STAGE_STOP && left != STAGE_STOP));
    if (left == STAGE_JOIN) p->record->hosts = fleet_initial_hosts(&p->fleet);
    if (left <= STAGE_CONNECT) p->record->setup_seconds = seconds_since(r->started_ns);
    if (left == STAGE_ROUNDS) p->record->rounds_seconds = seconds_since(r->stage_started_ns);
    p->status.stage = stage;
    r->stage_started_ns = uv_hrtime();
    status_mark_progress(&p->status);
    if (stage == STAGE_CONNECT) start_processes(p);
    if (stage == STAGE_ROUNDS) roster_write_pids(&p->roster);
    if (stage == STAGE_COLLECT) collect_start(&p->collection, &p->roster, &p->status, p->record);
    if (stage == STAGE_STOP) stop_hosts(p);
}

static void advance(uv_prepare_t *before_waiting) {
    run *r = CONTAINER_OF(before_waiting, run, before_waiting);
    run_parts *p = &r->parts;
    while (p->status.stage != STAGE_STOP) {
        bool complete = !p->status.failed && work_on_stage(r);
        if (!complete) hosting_replace_lost(&p->hosting);
        if (!complete && !p->status.failed) break;
        enter_stage(r, p->status.failed ? STAGE_STOP : p->status.stage + 1);
    }
    if (p->status.stage != STAGE_STOP) roster_continue_set_ups(&p->roster);
    fleet_flush(&p->fleet);
    if (p->status.stage == STAGE_STOP && fleet_is_gone(&p->fleet) && launch_all_exited(&p->launch))
        uv_stop(&r->loop);
}

/* ---- Events ---- */

static void on_frame(void *owner, uint32_t process, wire_reader *frame) {
    run *r = owner;
    deadlines_on_frame(&r->deadlines, process, dispatch_frame(&r->parts, process, frame));
}

static void on_process_exit(void *owner, uint32_t process, int exit_status, int signal) {
    recovery_on_exit(&((run *)owner)->parts.recovery, process, exit_status, signal);
}

static void on_host_error(void *owner, host *h, const char *cause) {
    hosting_on_error(&((run *)owner)->parts.hosting, h, cause);
}

static void on_host_lost(void *owner, host *h, const char *cause) {
    hosting_on_lost(&((run *)owner)->parts.hosting, h, cause);
}

static void on_stall_over(void *owner, host *h, uint64_t silent_ms) {
    hosting_on_stall_over(&((run *)owner)->parts.hosting, h, silent_ms);
}

static void on_child_exit(run_parts *p) {
    error ended;
    if (launch_check_exits(&p->launch, &ended)) return;
    if (p->status.stage == STAGE_JOIN)
        status_fail(&p->status, "%s %s%s", ended.text, status_moment(&p->status).text,
                    p->joins.refusals.text);
    else
        hosting_on_launched_exit(&p->hosting, ended.text);
}

static void on_tick(uv_timer_t *ticker) {
    run *r = CONTAINER_OF(ticker, run, ticker);
    run_parts *p = &r->parts;
    uint64_t now_ms = uv_now(&r->loop), gap_ms = now_ms - r->last_tick_ms;
    r->last_tick_ms = now_ms;
    if (p->status.stage == STAGE_STOP) {
        uint64_t allowed_ms =
            STOP_DEADLINE_MS + (uint64_t)STOP_MS_PER_PROCESS * p->plan.process_count;
        if (now_ms - p->status.progress_ms >= allowed_ms) uv_stop(&r->loop);
        return;
    }
    console_show_progress(&p->console, progress_describe(p, seconds_since(r->started_ns)).text);
    links_retry(&p->links);
    fleet_beat(&p->fleet);
    /* A tick is late if the coordinator was busy or stopped. That is held against nobody else. */
    fleet_check_silence(&p->fleet, gap_ms < HEARTBEAT_MS ? gap_ms : HEARTBEAT_MS);
    if (gap_ms >= SUSPENDED_MS)
        status_mark_progress(&p->status);
    else
        deadlines_check(&r->deadlines);
}

static void on_signal(uv_signal_t *handle, int number) {
    run *r = handle->data;
    run_parts *p = &r->parts;
    p->record->interrupted |= number != SIGCHLD;
    if (uv_is_closing((uv_handle_t *)&r->ticker)) return; /* The run is over. */
    if (number == SIGCHLD)
        on_child_exit(p);
    else
        status_fail(&p->status, "interrupted by SIG%s %s", sigabbrev_np(number),
                    status_moment(&p->status).text);
}

/* ---- The loop ---- */

static void watch_signals(run *r, struct sigaction *earlier) {
    for (size_t i = 0; i < COUNT_OF(watched_signals); i++) {
        sigaction(watched_signals[i], NULL, &earlier[i]);
        r->signals[i].data = r;
        system_watch_signal(&r->loop, &r->signals[i], on_signal, watched_signals[i]);
    }
}

static void close_unless_signal(uv_handle_t *handle, void *unused) {
    (void)unused;
    if (handle->type != UV_SIGNAL && !uv_is_closing(handle)) uv_close(handle, NULL);
}

/* Closing would drop a signal that was caught since the last poll, so the loop polls once more.
 * Then libuv puts the default actions back, and no signal may arrive before the caller's are. */
static void close_loop(run *r, const struct sigaction *earlier) {
    sigset_t all, mask;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &mask);
    uv_walk(&r->loop, close_unless_signal, NULL);
    uv_run(&r->loop, UV_RUN_NOWAIT);
    system_close_loop(&r->loop);
    for (size_t i = 0; i < COUNT_OF(watched_signals); i++)
        sigaction(watched_signals[i], &earlier[i], NULL);
    sigprocmask(SIG_SETMASK, &mask, NULL);
}

static void serve(run *r) {
    run_parts *p = &r->parts;
    struct sigaction earlier[COUNT_OF(watched_signals)];
    error err;
    bool ready = p->given.options->vertices_per_process == PACKING_AUTO || plan_processes(p, &err);
    watch_signals(r, earlier);
    uv_prepare_init(&r->loop, &r->before_waiting);
    uv_prepare_start(&r->before_waiting, advance);
    uv_timer_init(&r->loop, &r->ticker);
    uv_timer_start(&r->ticker, on_tick, HEARTBEAT_MS, HEARTBEAT_MS);
    r->last_tick_ms = uv_now(&r->loop);
    status_mark_progress(&p->status);
    if (ready && join_open(&p->joins, &p->fleet, &p->console, &p->given, &err) &&
        launch_agents(&p->launch, p->fleet.cluster, p->given.task, &p->joins.listen_address, &err))
        uv_run(&r->loop, UV_RUN_DEFAULT);
    else
        status_fail(&p->status, "%s", err.text);
    launch_clean_up(&p->launch);
    join_close(&p->joins);
    fleet_close(&p->fleet);
    uint64_t console_ms = deadlines_left_for_console_ms(&r->deadlines);
    close_loop(r, earlier);
    console_close(&p->console, console_ms, p->given.options->round_timeout_ms);
}

static void assemble(run *r) {
    static const fleet_events events = {on_frame, on_process_exit, on_host_error, on_host_lost,
                                        on_stall_over};
    run_parts *p = &r->parts;
    const run_options *options = p->given.options;
    uv_update_time(&r->loop);
    p->status.loop = &r->loop;
    console_open(&p->console, &r->loop, options->quiet);
    fleet_init(&p->fleet, &p->given, &p->status, &events, r);
    p->hosting = (hosting){&p->given, &p->fleet, &p->launch, &p->recovery, &p->console, p->record};
    p->injector = (injector){&p->given, p->record,    &p->barrier, &p->fleet,
                             &p->links, &p->recovery, &p->pauses,  &p->hosting};
    deadlines_init(&r->deadlines, p);
}

static void take_apart(run *r) {
    run_parts *p = &r->parts;
    deadlines_free(&r->deadlines);
    injection_free(&p->injector);
    pauses_free(&p->pauses);
    rounds_free(&p->rounds);
    collect_free(&p->collection);
    recovery_free(&p->recovery);
    links_free(&p->links);
    roster_free(&p->roster);
    barrier_free(&p->barrier);
    plan_free(&p->plan);
}

bool run_execute(const graph *g, const task *t, const run_options *options, run_record *record,
                 error *err) {
    run r = {.parts = {.record = record,
                       .given = {g, t, options, &r.parts.plan, &r.parts.injector.message_faults}},
             .started_ns = uv_hrtime()};
    *record = (run_record){0};
    if (!system_prepare(err)) return false;
    int status = uv_loop_init(&r.loop);
    if (status != 0) return error_set(err, "cannot start: %s (see ulimit -n)", uv_strerror(status));
    assemble(&r);
    serve(&r);
    take_apart(&r);
    run_record_sort(record);
    struck_finish(&record->struck, r.parts.barrier.awaited ? r.parts.barrier.clock : TIMER_NEVER);
    if (r.parts.status.failed) *err = r.parts.status.failure;
    return !r.parts.status.failed;
}
