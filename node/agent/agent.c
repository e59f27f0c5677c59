/* The agent's life: start the spawner, join, obey the coordinator, and leave nothing behind. */
#include "agent/agent.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "agent/children.h"
#include "agent/fitness.h"
#include "agent/join.h"
#include "agent/worker.h"
#include "engine/threads.h"
#include "frames.h"
#include "support/memory.h"
#include "support/options.h"
#include "support/system.h"

typedef struct {
    agent_options options;
    uv_loop_t loop;
    spawner spawner;
    joiner joiner;
    fitness fitness;
    child_set children;
    channel *coordinator; /* NULL before the agent has joined, and once it has lost it. */
    bool stopped;
    error failure;
    uint64_t heard_ms; /* When the coordinator last sent something. */
    uint64_t last_tick_ms;
    uint64_t
        silence_limit_ms; /* After such a silence the coordinator counts as lost. 0 is never. */
    uv_timer_t ticker;
    uv_signal_t signals[3];
} agent;

static void stop(agent *a) {
    a->stopped = true;
    uv_stop(&a->loop);
}

static void send_up(void *context, bytes frame) {
    agent *a = context;
    if (!a->stopped) channel_send(a->coordinator, frame);
}

/* The fault `lose`. The kernel ignores the signal in the first process of a container. */
static _Noreturn void die(agent *a) {
    spawner_close(&a->spawner);
    raise(SIGKILL);
    _exit(128 + SIGKILL);
}

static void answer_task(agent *a, wire_reader *in) {
    buffer frame = {0};
    fitness_answer(&a->fitness, &a->options, in, &frame);
    send_up(a, buffer_view(&frame));
    buffer_free(&frame);
}

static void obey(agent *a, wire_reader *in) {
    uint64_t type = wire_get(in);
    if (type == FRAME_RELAY) {
        children_relay_down(&a->children, in);
    } else if (type == FRAME_SPAWN) {
        address host_address = channel_local_address(a->coordinator);
        children_spawn(&a->children, in, &host_address);
    } else if (type == FRAME_RESTART) {
        children_restart(&a->children, in);
    } else if (type == FRAME_SIGNAL) {
        children_signal(&a->children, in);
    } else if (type == FRAME_TASK) {
        answer_task(a, in);
    } else if (type == FRAME_WELCOME) {
        a->silence_limit_ms = wire_get(in);
    } else if (type == FRAME_STOP) {
        wire_get_text(in, a->failure.text, sizeof a->failure.text);
        stop(a);
    } else if (type == FRAME_DIE) {
        die(a);
    } else if (type != FRAME_HEARTBEAT) {
        wire_fail(in);
    }
    if (wire_done(in)) return;
    error_set(&a->failure, "the coordinator sent a malformed frame");
    stop(a);
}

static void on_readable(channel *ch) {
    agent *a = channel_owner(ch);
    a->heard_ms = uv_now(&a->loop);
    for (wire_reader in; !a->stopped && channel_next(ch, &in);) obey(a, &in);
}

static void on_failed(channel *ch, const char *cause) {
    agent *a = channel_owner(ch);
    if (!a->stopped)
        error_set(&a->failure, "lost the coordinator at %s: %s", a->options.join, cause);
    a->coordinator = NULL;
    stop(a);
}

static void on_joined(void *context, channel *coordinator) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    agent *a = context;
    a->coordinator = coordinator;
    a->heard_ms = uv_now(&a->loop);
    channel_adopt(coordinator, &events, a);
}

static void on_given_up(void *context, const char *cause) {
    agent *a = context;
    error_set(&a->failure, "cannot join the coordinator at %s: %s", a->options.join, cause);
    stop(a);
}

static void send_heartbeat(agent *a) {
    buffer frame = {0};
    wire_begin(&frame, FRAME_HEARTBEAT);
    send_up(a, buffer_view(&frame));
    buffer_free(&frame);
}

/* A tick is late if the agent was busy, or stopped as when a scheduler suspends a job. That time is
 * not held against the coordinator. */
static void discount_suspension(agent *a) {
    uint64_t now_ms = uv_now(&a->loop), gap_ms = now_ms - a->last_tick_ms;
    a->last_tick_ms = now_ms;
    if (gap_ms <= HEARTBEAT_MS) return;
    uint64_t lost_ms = gap_ms - HEARTBEAT_MS;
    a->heard_ms = a->heard_ms + lost_ms < now_ms ? a->heard_ms + lost_ms : now_ms;
    join_extend(&a->joiner, lost_ms);
}

static void on_tick(uv_timer_t *ticker) {
    agent *a = ticker->data;
    discount_suspension(a);
    if (a->stopped) return;
    if (!a->coordinator) {
        join_try(&a->joiner);
        return;
    }
    children_flush(&a->children);
    send_heartbeat(a);
    if (a->silence_limit_ms && uv_now(&a->loop) - a->heard_ms >= a->silence_limit_ms)
        channel_fail(a->coordinator, "its heartbeats have stopped");
}

static void on_signal(uv_signal_t *handle, int number) {
    agent *a = handle->data;
    error_set(&a->failure, "stopped by SIG%s", sigabbrev_np(number));
    stop(a);
}

static void serve(agent *a, const key *cluster_key) {
    static const join_events events = {.on_joined = on_joined, .on_given_up = on_given_up};
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        system_watch_signal(&a->loop, &a->signals[i], on_signal, endings[i]);
        a->signals[i].data = a;
    }
    uv_timer_init(&a->loop, &a->ticker);
    a->ticker.data = a;
    children_init(&a->children, &a->loop, &a->options, &a->spawner, send_up, a);
    join_init(&a->joiner, &a->loop, &a->options, cluster_key, &events, a);
    a->last_tick_ms = uv_now(&a->loop);
    uv_timer_start(&a->ticker, on_tick, 0, HEARTBEAT_MS);
    uv_run(&a->loop, UV_RUN_DEFAULT);
    spawner_close(&a->spawner);
    children_close(&a->children);
    join_close(&a->joiner);
    channel_close(a->coordinator);
    system_close_loop(&a->loop);
}

static int run_agent(agent *a, const program_set *programs) {
    setvbuf(stdout, NULL, _IOLBF, 0); /* What a vertex prints would die with it in the buffer. */
    if (!system_prepare(&a->failure) || !spawner_open(&a->spawner, programs, &a->failure))
        return STATUS_FAILED;
    a->fitness = fitness_measure(programs);
    key cluster_key;
    if (!key_read_file(a->options.key_file, &cluster_key, &a->failure) ||
        uv_loop_init(&a->loop) != 0) {
        spawner_close(&a->spawner);
        return STATUS_BAD_INPUT;
    }
    serve(a, &cluster_key);
    return *a->failure.text ? STATUS_FAILED : STATUS_OK;
}

int agent_main(char **argv, const program_set *programs) {
    agent a = {0};
    int status = agent_options_parse(&a.options, argv, &a.failure);
    if (status < 0)
        status = a.options.is_worker ? worker_main(programs, &a.failure) : run_agent(&a, programs);
    if (*a.failure.text) fprintf(stderr, "cleave-node: %s\n", a.failure.text);
    return status;
}

int cleave_main(int argc, char **argv, cleave_program *program) {
    if (argc < 2 && !options_variable("--join")) {
        fprintf(stderr, "This is a vertex program. Run it with: cleave run %s GRAPH\n", argv[0]);
        return STATUS_BAD_INPUT;
    }
    stack_sharing sharing = threads_are_possible() ? STACKS_PRIVATE : STACKS_BY_FAMILY;
    const char *files[] = {"/proc/self/exe", NULL};
    char **words =
        memcpy(memory_zeroed((size_t)argc + 1, sizeof *argv), argv, (size_t)argc * sizeof *argv);
    int status =
        agent_main(words, &(program_set){.own = program, .sharing = sharing, .files = files});
    free(words);
    return status;
}
