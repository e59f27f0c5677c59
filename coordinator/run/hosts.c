/* The coordinator's connections to the host agents. */
#include <stdlib.h>

#include "run/state.h"
#include "support/memory.h"

/* ---- Down ---- */

void hosts_send(host *h) {
    if (h->channel) channel_send(h->channel, buffer_view(&h->run->frame));
}

static void flush(host *h) {
    if (h->channel && h->relay.size) channel_send(h->channel, buffer_view(&h->relay));
    buffer_clear(&h->relay);
}

static void on_flush(uv_prepare_t *flusher) {
    run *r = flusher->data;
    for (uint32_t i = 0; i < r->host_count; i++) flush(&r->hosts[i]);
    uv_prepare_stop(flusher);
}

void hosts_relay(run *r, uint32_t process) {
    host *h = &r->hosts[r->processes[process].host];
    if (h->relay.size == 0) wire_begin(&h->relay, FRAME_RELAY);
    wire_put(&h->relay, r->processes[process].index);
    wire_put_bytes(&h->relay, buffer_view(&r->frame));
    if (h->relay.size >= BATCH_BYTES) flush(h);
    uv_prepare_start(&r->flusher, on_flush);
}

/* What is queued for the process goes first. */
static void command(run *r, frame_type type, uint32_t process, const uint64_t *argument) {
    host *h = &r->hosts[r->processes[process].host];
    flush(h);
    wire_begin(&r->frame, type);
    wire_put(&r->frame, r->processes[process].index);
    if (argument) wire_put(&r->frame, *argument);
    hosts_send(h);
}

void hosts_restart(run *r, uint32_t process) { command(r, FRAME_RESTART, process, NULL); }

void hosts_signal(run *r, uint32_t process, process_signal_kind kind) {
    command(r, FRAME_SIGNAL, process, &(uint64_t){kind});
}

/* ---- Up ---- */

static uint32_t get_process(const host *h, wire_reader *in) {
    uint32_t index = wire_get_below(in, h->process_count);
    return in->failed ? 0 : h->processes[index];
}

static void take_relay(host *h, wire_reader *in) {
    while (wire_more(in) && h->run->stage != STAGE_STOP) {
        uint32_t process = get_process(h, in);
        wire_reader inner = wire_read(wire_get_bytes(in));
        if (!in->failed) processes_take_frame(h->run, process, &inner);
    }
}

static void take_exit(host *h, wire_reader *in) {
    uint32_t process = get_process(h, in);
    int exit_status = (int)wire_get_below(in, 256), signal = (int)wire_get_below(in, 256);
    if (!in->failed) recovery_on_exit(h->run, process, exit_status, signal);
}

static void take_frame(host *h, wire_reader *in) {
    uint64_t type = wire_get(in);
    error cause;
    if (type == FRAME_RELAY) {
        take_relay(h, in);
    } else if (type == FRAME_EXITED) {
        take_exit(h, in);
    } else if (type == FRAME_HOST_ERROR) {
        wire_get_text(in, cause.text, sizeof cause.text);
        run_fail(h->run, "host %s: %s", h->name, cause.text);
    } else if (type != FRAME_HEARTBEAT) {
        wire_fail(in);
    }
    if (!wire_done(in)) run_fail(h->run, "host %s sent a malformed frame", h->name);
}

static void on_readable(channel *ch) {
    host *h = channel_owner(ch);
    h->heard_ms = uv_now(&h->run->loop);
    for (wire_reader in; channel_next(ch, &in);)
        if (h->run->stage != STAGE_STOP) take_frame(h, &in);
}

static void on_failed(channel *ch, const char *cause) {
    host *h = channel_owner(ch);
    h->channel = NULL;
    run_fail(h->run, "lost host %s %s: %s", h->name, status_moment(h->run).text, cause);
    run_end_if_stopped(h->run);
}

void hosts_adopt(host *h) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    channel_adopt(h->channel, &events, h);
}

void hosts_beat(run *r) {
    const cluster_options *c = &r->options->cluster;
    wire_begin(&r->frame, FRAME_HEARTBEAT);
    for (host *h = r->hosts; !cluster_is_local(c) && h < r->hosts + r->host_count; h++) {
        hosts_send(h);
        if (h->channel && uv_now(&r->loop) - h->heard_ms >= c->host_timeout_ms)
            channel_fail(h->channel, "its heartbeats have stopped (--host-timeout)");
    }
}

/* ---- Ending ---- */

void hosts_send_stop(host *h, const char *cause) {
    wire_begin(&h->run->frame, FRAME_STOP);
    wire_put_text(&h->run->frame, cause);
    hosts_send(h);
}

/* An agent that the coordinator launched shares its terminal, so it need not repeat the error. */
void hosts_stop(run *r) {
    error cause = {""};
    if (r->failed && !r->launched_count) error_set(&cause, "the run failed: %s", r->err->text);
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        buffer_clear(&h->relay);
        hosts_send_stop(h, cause.text);
    }
    if (r->host_count < r->options->cluster.host_count) launch_signal(r, SIGTERM);
}

bool hosts_gone(const run *r) {
    for (uint32_t i = 0; i < r->host_count; i++)
        if (r->hosts[i].channel) return false;
    return true;
}

void hosts_close(run *r) {
    listener_close(&r->listener);
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        channel_close(h->channel);
        buffer_free(&h->relay);
        free(h->processes);
    }
    free(r->hosts);
}
