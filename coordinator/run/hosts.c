/* The coordinator's connections to the host agents. */
#include <stdlib.h>

#include "run/state.h"
#include "support/memory.h"

enum { MAX_STRANGERS = 64 };

static void send_frame(host *h) { channel_send(h->channel, buffer_view(&h->run->frame)); }

/* ---- Down ---- */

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
    wire_put(&h->relay, process - h->first_process);
    wire_put_bytes(&h->relay, buffer_view(&r->frame));
    if (h->relay.size >= BATCH_BYTES) flush(h);
    uv_prepare_start(&r->flusher, on_flush);
}

/* ---- Up ---- */

static uint32_t get_process(const host *h, wire_reader *in) {
    return h->first_process + wire_get_below(in, h->process_count);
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
    if (!in->failed) processes_on_exit(h->run, process, exit_status, signal);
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

/* ---- Joining ---- */

static void start_processes(run *r) {
    error err;
    if (!placement_assign(r, &err)) {
        run_fail(r, "%s", err.text);
        return;
    }
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        wire_begin(&r->frame, FRAME_SPAWN);
        wire_put(&r->frame, 0);
        wire_put(&r->frame, h->process_count);
        send_frame(h);
    }
    r->record->processes = r->plan.process_count;
    run_enter(r, STAGE_CONNECT);
    if (r->pending == 0) run_enter(r, STAGE_ROUNDS);
}

static bool read_join(host *h, wire_reader *in) {
    if (wire_get(in) != FRAME_JOIN) return false;
    wire_get_text(in, h->name, sizeof h->name);
    h->max_processes = wire_get(in);
    wire_get_text(in, h->process_limit, sizeof h->process_limit);
    h->max_files = wire_get(in);
    return wire_done(in);
}

static void on_accepted(listener *l, channel *ch, uint32_t claim, wire_reader *in) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    (void)claim;
    run *r = CONTAINER_OF(l, run, listener);
    host joining = {.run = r, .channel = ch};
    if (r->stage != STAGE_JOIN || !read_join(&joining, in)) {
        channel_close(ch);
        return;
    }
    host *h = &r->hosts[r->host_count++];
    *h = joining;
    r->record->hosts = r->host_count;
    channel_adopt(ch, &events, h);
    start_processes(r);
}

static const credentials *find_credentials(listener *l, uint32_t claim) {
    (void)claim;
    return &CONTAINER_OF(l, run, listener)->cluster;
}

bool hosts_listen(run *r, error *err) {
    static const listener_events events = {.find_credentials = find_credentials,
                                           .on_accepted = on_accepted};
    r->hosts = memory_zeroed(1, sizeof *r->hosts);
    r->cluster = (credentials){key_generate(), .exchange = true};
    uv_prepare_init(&r->loop, &r->flusher);
    r->flusher.data = r;
    address_parse("127.0.0.1:0", &r->listen_address);
    int fd = listener_bind(&r->listen_address);
    if (fd < 0)
        return error_set(err, "cannot listen at %s: %s", address_format(&r->listen_address).text,
                         uv_strerror(fd));
    return listener_start(&r->listener, &r->loop, fd, MAX_STRANGERS, &events, err);
}

/* ---- Ending ---- */

void hosts_stop(run *r) {
    wire_begin(&r->frame, FRAME_STOP);
    wire_put_text(&r->frame, "");
    for (host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        buffer_clear(&h->relay);
        if (h->channel) send_frame(h);
    }
    if (r->host_count == 0) uv_stop(&r->loop);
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
    }
    free(r->hosts);
}
