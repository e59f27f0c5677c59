/* The agent's life: start the spawner, join, obey the coordinator, and leave nothing behind. */
#include "agent/agent.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "agent/state.h"
#include "support/memory.h"
#include "support/system.h"

void agent_stop(agent *a) {
    a->stopped = true;
    uv_stop(&a->loop);
}

void agent_report(agent *a, const error *err) {
    wire_begin(&a->frame, FRAME_HOST_ERROR);
    wire_put_text(&a->frame, err->text);
    channel_send(a->coordinator, buffer_view(&a->frame));
}

static void obey(agent *a, wire_reader *in) {
    uint64_t type = wire_get(in);
    if (type == FRAME_RELAY) {
        children_relay_down(a, in);
    } else if (type == FRAME_SPAWN) {
        children_spawn(a, in);
    } else if (type == FRAME_RESTART) {
        children_restart(a, in);
    } else if (type == FRAME_SIGNAL) {
        children_signal(a, in);
    } else if (type == FRAME_WELCOME) {
        a->silence_ms = wire_get(in);
    } else if (type == FRAME_STOP) {
        wire_get_text(in, a->failure.text, sizeof a->failure.text);
        agent_stop(a);
    } else if (type != FRAME_HEARTBEAT) {
        wire_fail(in);
    }
    if (wire_done(in)) return;
    error_set(&a->failure, "the coordinator sent a malformed frame");
    agent_stop(a);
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
    agent_stop(a);
}

void agent_adopt(agent *a) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    channel_adopt(a->coordinator, &events, a);
    a->joined = true;
}

static void on_tick(uv_timer_t *ticker) {
    agent *a = ticker->data;
    uint64_t now_ms = uv_now(&a->loop), gap_ms = now_ms - a->last_tick_ms;
    a->last_tick_ms = now_ms;
    if (a->stopped) return;
    if (!a->joined) {
        join_try(a);
        return;
    }
    children_flush(a);
    wire_begin(&a->frame, FRAME_HEARTBEAT);
    channel_send(a->coordinator, buffer_view(&a->frame));
    if (a->silence_ms && now_ms - a->heard_ms >= a->silence_ms && gap_ms < SUSPENDED_MS)
        channel_fail(a->coordinator, "its heartbeats have stopped");
}

static void on_signal(uv_signal_t *handle, int number) {
    agent *a = handle->data;
    error_set(&a->failure, "stopped by SIG%s", sigabbrev_np(number));
    agent_stop(a);
}

static void serve(agent *a) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        system_watch_signal(&a->loop, &a->signals[i], on_signal, endings[i]);
        a->signals[i].data = a;
    }
    uv_timer_init(&a->loop, &a->ticker);
    a->ticker.data = a;
    children_init(a);
    a->joining.started_ms = uv_now(&a->loop);
    uv_timer_start(&a->ticker, on_tick, 0, HEARTBEAT_MS);
    uv_run(&a->loop, UV_RUN_DEFAULT);
    children_close(a);
    channel_close(a->coordinator);
    system_close_loop(&a->loop);
    buffer_free(&a->frame);
}

static int run_agent(agent *a, program_finder *find) {
    setvbuf(stdout, NULL, _IOLBF, 0); /* What a vertex prints would die with it in the buffer. */
    if (!system_prepare(&a->failure) || !spawner_open(&a->spawner, find, &a->failure))
        return STATUS_FAILED;
    a->joining.secret.exchange = true;
    if (!key_read_file(a->options.key_file, &a->joining.secret.shared, &a->failure) ||
        uv_loop_init(&a->loop) != 0) {
        spawner_close(&a->spawner);
        return STATUS_BAD_INPUT;
    }
    serve(a);
    return *a->failure.text ? STATUS_FAILED : STATUS_OK;
}

int agent_main(int argc, char **argv, program_finder *find) {
    agent a = {0};
    int status = options_parse(&a.options, argc, argv, &a.failure);
    if (status < 0) status = run_agent(&a, find);
    if (*a.failure.text) fprintf(stderr, "cleave-node: %s\n", a.failure.text);
    return status;
}

static cleave_program *own_program;

static cleave_program *find_own_program(const char *name) { return *name ? NULL : own_program; }

int cleave_main(int argc, char **argv, cleave_program *program) {
    if (argc < 2 && !system_option_variable("join")) {
        fprintf(stderr, "This is a vertex program. Run it with: cleave run %s GRAPH\n", argv[0]);
        return STATUS_BAD_INPUT;
    }
    own_program = program;
    return agent_main(argc, argv, find_own_program);
}
