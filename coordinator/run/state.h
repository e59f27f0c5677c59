/* The state of a run, shared by the files of this folder. */
#pragma once

#include "frames.h"
#include "listener.h"
#include "run/barrier.h"
#include "support/spool.h"

/* A run moves down this list, or from any stage to the last. */
typedef enum { STAGE_JOIN, STAGE_CONNECT, STAGE_ROUNDS, STAGE_COLLECT, STAGE_STOP } run_stage;

typedef struct {
    struct run *run;
    channel *channel; /* NULL once the host is gone. */
    char name[2 * MAX_NAME_BYTES];
    address seen_at; /* Where its connection comes from. */
    address advertised;
    bool advertises;
    uint64_t max_processes, max_files, memory_kib;
    char process_limit[128]; /* What sets max_processes. */
    uint64_t heard_ms;       /* When it last sent anything. */
    uint32_t *processes, process_count;
    buffer relay; /* Frames for its processes that have not gone out yet. */
} host;

typedef enum { PROCESS_STARTING, PROCESS_LISTENING, PROCESS_READY } process_stage;

typedef struct {
    process_stage stage;
    uint32_t host, index; /* On that host. */
    bool silent;          /* It has not answered the roll call. */
    bool counted; /* It has done its part in the current stage, if that is set-up or collection. */
    uint32_t culprit;    /* One more than the vertex that it said was running, or 0. */
    uint32_t unfinished; /* The first of its vertices that has not returned. */
    uint64_t pid;
    address address; /* That it listens at. */
    timer pause;
    uint64_t paused_until_ms;

    bool recovering, doomed; /* Doomed: a fault has killed it, and the news is yet to come. */
    uint32_t kills_due, deaths;
    uint64_t furthest; /* That the cursor has come in this recovery. */
    uint64_t cursor;   /* In the history. */
    uint64_t death_step, death_cursor;
} process_state;

/* Kept at the end that dials, which is the one in the lower process. */
typedef struct {
    uint64_t generation;
    uint64_t failed_step, failing_since_ms;
    uint64_t severed_until_ms;
    bool failing, retry_queued;
} link_state;

typedef struct {
    pid_t pid;
    bool exited;
} launched_process;

typedef error phrase;

typedef struct run {
    const graph *graph;
    const task *task;
    const run_options *options;
    run_record *record;
    error *err;
    bool failed;

    run_stage stage;
    uint64_t started_ns, stage_started_ns;
    uint64_t waiting_since_ms; /* For the current stage or round. */
    uint64_t started_ms, last_tick_ms;
    uint64_t roll_call_ms; /* When a time limit was reached, or 0. */
    uint32_t pending;      /* Processes that have yet to finish connecting or collecting. */
    plan plan;
    barrier barrier;
    process_state *processes;
    buffer frame; /* Scratch. */

    credentials cluster;
    address listen_address;
    listener listener;
    host *hosts;
    uint32_t host_count;
    phrase refusals; /* Who was turned away while the hosts joined. */
    launched_process *launched;
    uint32_t launched_count;

    key link_master;
    link_state *links; /* Indexed like plan.ends. */
    uint32_t *retries; /* Ends to dial at the next tick. */
    size_t retry_count, retry_capacity;

    spool history; /* Every release, if processes may have to recover. */
    uint32_t recovering;
    timers pauses;
    uv_timer_t pause_alarm;
    size_t event_capacity;

    size_t phase; /* Index into the record's phases. */
    char next_phase[MAX_NAME_BYTES];
    uint64_t step_messages;
    uint64_t oversize_bytes; /* Of the largest message over --congest in this step, or 0. */
    slot_edge oversize;
    uint32_t shortfall_vertex;

    uv_loop_t loop;
    uv_timer_t ticker;
    uv_prepare_t flusher;
    uv_signal_t signals[4];
} run;

/* run.c */
void run_enter(run *r, run_stage stage);
/* Keeps the first cause, and stops the run. */
void run_fail(run *r, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Takes the next step, if nobody is awaited. */
void run_go_on(run *r);
void run_end_if_stopped(run *r);

/* deadlines.c */
void deadlines_check(run *r);

/* join.c */
bool join_listen(run *r, error *err);
phrase join_missing(const run *r);

/* hosts.c */
void hosts_adopt(host *h);
void hosts_send(host *h); /* Sends r->frame to the agent. */
void hosts_send_stop(host *h, const char *cause);
void hosts_restart(run *r, uint32_t process);
void hosts_signal(run *r, uint32_t process, process_signal_kind kind);
void hosts_beat(run *r);
/* Queues r->frame for a process. It goes out before the loop next waits. */
void hosts_relay(run *r, uint32_t process);
void hosts_stop(run *r);
bool hosts_gone(const run *r);
void hosts_close(run *r);

/* launch.c */
bool launch_agents(run *r, error *err);
bool launch_all_exited(const run *r);
void launch_signal(const run *r, int signal);
void launch_on_child_exit(run *r);
void launch_clean_up(run *r);

/* limits.c */
bool limits_check_processes(const run *r, error *err);
bool limits_check_hosts(const run *r, error *err); /* Once each has its processes. */

/* placement.c */
bool placement_assign(run *r, error *err);

/* processes.c */
void processes_take_frame(run *r, uint32_t process, wire_reader *in);

/* recovery.c */
void recovery_remember(run *r, uint32_t process); /* The release in r->frame. */
void recovery_kill(run *r, uint32_t process);
void recovery_on_exit(run *r, uint32_t process, int exit_status, int signal);
/* For a process that is connected again, or has replayed a step. */
void recovery_go_on(run *r, uint32_t process);

/* injection.c */
bool injection_aim(run *r, error *err);
void injection_put_plan(const run *r, uint32_t process, buffer *out);
void injection_strike(run *r); /* For the round that is about to begin. */
void injection_resume_later(run *r, uint32_t process, uint64_t ms);
void injection_log(run *r, const fault *f, uint32_t vertex, uint32_t other, uint64_t count);
void injection_log_edge(run *r, const fault *f, uint32_t edge);
void injection_take_hits(run *r, uint32_t process, wire_reader *in);
void injection_finish(run *r);

/* setup.c */
void setup_send(run *r, uint32_t process);

/* links.c */
void links_connect(run *r, uint32_t process);
void links_on_down(run *r, uint32_t process, wire_reader *in);
/* Resets the link between two processes, and does not dial it again for this long. */
void links_sever(run *r, uint32_t process, uint32_t peer, uint64_t ms);
void links_retry(run *r);

/* rounds.c */
void rounds_advance(run *r);
void rounds_on_done(run *r, uint32_t process, wire_reader *in);

/* collect.c */
void collect_start(run *r);
void collect_ask(run *r, uint32_t process);
void collect_on_output(run *r, uint32_t process, wire_reader *in);

/* status.c: the run in words. */
phrase status_process(const run *r, uint32_t process);
phrase status_moment(const run *r);
bool status_is_awaited(const run *r, uint32_t process);
/* Who holds the run up, after a roll call. It may be empty. */
phrase status_awaited(const run *r);
/* A vertex that has not returned. */
phrase status_unfinished(const run *r);
void status_log(const run *r, uint32_t vertex, const char *text);
void status_note(const run *r, const char *text);
void status_show_progress(const run *r);
void status_hide_progress(const run *r);
bool status_write_pids(const run *r, error *err);
