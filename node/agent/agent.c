/* The agent's life: start the spawner, join, obey the coordinator, and leave nothing behind. */
#include "agent/agent.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "agent/state.h"
#include "support/memory.h"
#include "support/system.h"

static void stop(agent *a) {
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
    } else if (type == FRAME_STOP) {
        wire_get_text(in, a->failure.text, sizeof a->failure.text);
        stop(a);
    } else {
        wire_fail(in);
    }
    if (wire_done(in)) return;
    error_set(&a->failure, "the coordinator sent a malformed frame");
    stop(a);
}

static void on_readable(channel *ch) {
    agent *a = channel_owner(ch);
    for (wire_reader in; !a->stopped && channel_next(ch, &in);) obey(a, &in);
}

static void on_tick(uv_timer_t *ticker) {
    agent *a = ticker->data;
    children_flush(a);
    wire_begin(&a->frame, FRAME_HEARTBEAT);
    channel_send(a->coordinator, buffer_view(&a->frame));
}

static void on_open(channel *ch) {
    agent *a = channel_owner(ch);
    capacity room = capacity_measure();
    char name[MAX_NAME_BYTES + 1] = "";
    gethostname(name, MAX_NAME_BYTES);
    wire_begin(&a->frame, FRAME_JOIN);
    wire_put_text(&a->frame, name);
    wire_put(&a->frame, room.processes);
    wire_put_text(&a->frame, room.process_limit);
    wire_put(&a->frame, room.files);
    channel_send(ch, buffer_view(&a->frame));
    uv_timer_start(&a->ticker, on_tick, HEARTBEAT_MS, HEARTBEAT_MS);
}

static void on_failed(channel *ch, const char *cause) {
    agent *a = channel_owner(ch);
    if (!a->stopped) error_set(&a->failure, "the coordinator at %s: %s", a->options.join, cause);
    a->coordinator = NULL;
    stop(a);
}

static void on_signal(uv_signal_t *handle, int number) {
    agent *a = handle->data;
    error_set(&a->failure, "stopped by SIG%s", sigabbrev_np(number));
    stop(a);
}

static void serve(agent *a, const address *to, const credentials *secret) {
    static const channel_events events = {
        .on_open = on_open, .on_readable = on_readable, .on_failed = on_failed};
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        uv_signal_init(&a->loop, &a->signals[i]);
        uv_signal_start(&a->signals[i], on_signal, endings[i]);
        a->signals[i].data = a;
    }
    uv_timer_init(&a->loop, &a->ticker);
    a->ticker.data = a;
    children_init(a);
    a->coordinator = channel_dial(&a->loop, to, secret, 0, &events, a);
    uv_run(&a->loop, UV_RUN_DEFAULT);
    children_close(a);
    channel_close(a->coordinator);
    system_close_loop(&a->loop);
    buffer_free(&a->frame);
}

static int run_agent(agent *a, program_finder *find) {
    credentials secret = {.exchange = true};
    address to;
    if (!system_prepare(&a->failure) || !spawner_open(&a->spawner, find, &a->failure))
        return STATUS_FAILED;
    if (!address_parse(a->options.join, &to))
        error_set(&a->failure, "--join %s should be ADDR:PORT", a->options.join);
    else if (key_read_file(a->options.key_file, &secret.shared, &a->failure) &&
             uv_loop_init(&a->loop) == 0) {
        serve(a, &to, &secret);
        return *a->failure.text ? STATUS_FAILED : STATUS_OK;
    }
    spawner_close(&a->spawner);
    return STATUS_BAD_INPUT;
}

int agent_main(int argc, char **argv, program_finder *find) {
    agent a = {0};
    int status = options_parse(&a.options, argc, argv);
    if (status < 0) status = run_agent(&a, find);
    if (*a.failure.text) fprintf(stderr, "cleave-node: %s\n", a.failure.text);
    return status;
}

static cleave_program *own_program;

static cleave_program *find_own_program(const char *name) { return *name ? NULL : own_program; }

int cleave_main(int argc, char **argv, cleave_program *program) {
    own_program = program;
    return agent_main(argc, argv, find_own_program);
}
