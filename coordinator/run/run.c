/* The life of a run: its stages, its deadlines, and its end.
 *
 * Success: hosts join, processes start and connect, rounds, collection, stop. Any failure goes
 * straight to the stop, which tells each host and waits until its processes are gone. */
#include <assert.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "run/state.h"
#include "support/memory.h"
#include "support/system.h"

enum { STOP_DEADLINE_MS = 1000, STOP_MS_PER_PROCESS = 2 };

static double seconds_since(uint64_t then_ns) { return (double)(uv_hrtime() - then_ns) / 1e9; }

void run_end_if_stopped(run *r) {
    if (r->stage == STAGE_STOP && hosts_gone(r) && launch_all_exited(r)) uv_stop(&r->loop);
}

static void start_rounds(run *r) {
    error err;
    if (status_write_pids(r, &err))
        rounds_advance(r);
    else
        run_fail(r, "%s", err.text);
}

void run_enter(run *r, run_stage stage) {
    assert(stage == r->stage + 1 || (stage == STAGE_STOP && r->stage != STAGE_STOP));
    if (r->stage <= STAGE_CONNECT) r->record->setup_seconds = seconds_since(r->started_ns);
    if (r->stage == STAGE_ROUNDS) r->record->rounds_seconds = seconds_since(r->stage_started_ns);
    r->stage = stage;
    r->stage_started_ns = uv_hrtime();
    r->waiting_since_ms = uv_now(&r->loop);
    r->pending = r->plan.process_count;
    for (uint32_t i = 0; i < r->pending; i++) r->processes[i].counted = false;
    if (stage == STAGE_ROUNDS) start_rounds(r);
    if (stage == STAGE_COLLECT) collect_start(r);
    if (stage == STAGE_STOP) hosts_stop(r);
    run_end_if_stopped(r);
}

void run_go_on(run *r) {
    if (r->stage == STAGE_COLLECT && r->pending == 0)
        run_enter(r, STAGE_STOP);
    else if (r->stage == STAGE_CONNECT && r->pending == 0 && !r->recovering)
        run_enter(r, STAGE_ROUNDS);
    else if (r->stage == STAGE_ROUNDS && r->barrier.awaited == 0 && !r->recovering)
        rounds_advance(r);
}

void run_fail(run *r, const char *format, ...) {
    if (r->stage == STAGE_STOP) return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(r->err->text, sizeof r->err->text, format, arguments);
    va_end(arguments);
    r->failed = true;
    run_enter(r, STAGE_STOP);
}

static void on_tick(uv_timer_t *ticker) {
    run *r = ticker->data;
    uint64_t waited_ms = uv_now(&r->loop) - r->waiting_since_ms;
    if (r->stage != STAGE_STOP) {
        status_show_progress(r);
        links_retry(r);
        deadlines_check(r);
    } else if (waited_ms >=
               STOP_DEADLINE_MS + (uint64_t)STOP_MS_PER_PROCESS * r->plan.process_count) {
        uv_stop(&r->loop);
    }
}

static void on_signal(uv_signal_t *handle, int number) {
    run *r = handle->data;
    r->record->interrupted |= number != SIGCHLD;
    if (uv_is_closing((uv_handle_t *)&r->ticker)) return; /* The run is over. */
    if (number == SIGCHLD)
        launch_on_child_exit(r);
    else
        run_fail(r, "interrupted by SIG%s %s", sigabbrev_np(number), status_moment(r).text);
}

static const int watched_signals[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};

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
    struct sigaction earlier[COUNT_OF(watched_signals)];
    watch_signals(r, earlier);
    uv_prepare_init(&r->loop, &r->flusher);
    r->flusher.data = r;
    uv_timer_init(&r->loop, &r->pause_alarm);
    uv_timer_init(&r->loop, &r->ticker);
    uv_timer_start(&r->ticker, on_tick, HEARTBEAT_MS, HEARTBEAT_MS);
    r->ticker.data = r;
    r->started_ms = r->last_tick_ms = r->waiting_since_ms = uv_now(&r->loop);
    r->failed = !join_listen(r, r->err) || !launch_agents(r, r->err);
    if (!r->failed) uv_run(&r->loop, UV_RUN_DEFAULT);
    status_hide_progress(r);
    launch_clean_up(r);
    hosts_close(r);
    close_loop(r, earlier);
}

static void prepare(run *r) {
    plan *p = &r->plan;
    plan_make(p, r->graph, r->options, r->task->seed);
    barrier_init(&r->barrier, p);
    r->processes = memory_zeroed(p->process_count, sizeof *r->processes);
    r->links = memory_zeroed(p->first_end[p->process_count], sizeof *r->links);
    r->history.spills = true;
    r->link_master = key_generate();
}

static void release(run *r) {
    injection_finish(r);
    spool_free(&r->history);
    free(r->retries);
    free(r->links);
    free(r->processes);
    buffer_free(&r->frame);
    barrier_free(&r->barrier);
    plan_free(&r->plan);
}

bool run_execute(const graph *g, const task *t, const run_options *options, run_record *record,
                 error *err) {
    run r = {.graph = g, .task = t, .options = options, .record = record, .err = err};
    *record = (run_record){0};
    r.started_ns = uv_hrtime();
    if (!system_prepare(err)) return false;
    prepare(&r);
    int status = uv_loop_init(&r.loop);
    if (status == 0)
        serve(&r);
    else
        r.failed = !error_set(err, "cannot start: %s (see ulimit -n)", uv_strerror(status));
    release(&r);
    return !r.failed;
}

void run_record_free(run_record *record) {
    for (size_t i = 0; i < record->phase_count; i++) free(record->phases[i].name);
    for (size_t i = 0; i < record->counter_count; i++) free(record->counters[i].name);
    for (size_t i = 0; record->placement && i < record->hosts; i++) free(record->placement[i].name);
    free(record->placement);
    free(record->events);
    trace_free(&record->trace);
    free(record->phases);
    free(record->counters);
    free(record->outputs.port_values);
    free(record->outputs.vertex_values);
}
