#include "run/fleet/fleet.h"

#include <stdlib.h>

#include "support/memory.h"

enum { NOTED_STALL_MS = 2000 };

/* ---- To the agents ---- */

static void send_frame(const host *h) {
    if (h->channel && !h->offer.lost) channel_send(h->channel, buffer_view(&h->fleet->frame));
}

static void write_stop(fleet *f, const char *cause) {
    wire_begin(&f->frame, FRAME_STOP);
    wire_put_text(&f->frame, cause);
}

static void flush(host *h) {
    if (h->channel && !h->offer.lost && h->relay.size)
        channel_send(h->channel, buffer_view(&h->relay));
    buffer_clear(&h->relay);
}

/* A heartbeat does not use f->frame, because another frame may be half written there. */
void fleet_beat(fleet *f) {
    static const uint8_t heartbeat = FRAME_HEARTBEAT;
    uint64_t now_ms = uv_hrtime() / 1000000;
    if (cluster_is_local(f->cluster) || now_ms - f->beat_ms < HEARTBEAT_MS / 2) return;
    f->beat_ms = now_ms;
    for (host **h = f->hosts; h < f->hosts + f->host_count; h++)
        if ((*h)->channel && !(*h)->offer.lost) channel_send((*h)->channel, (bytes){&heartbeat, 1});
}

void fleet_flush(fleet *f) {
    for (uint32_t i = 0; i < f->host_count; i++) flush(f->hosts[i]);
}

void fleet_relay(fleet *f, uint32_t process, bytes frame) {
    host *h = fleet_host_of(f, process);
    if (h->relay.size == 0) wire_begin(&h->relay, FRAME_RELAY);
    wire_put(&h->relay, f->homes[process].number_on_host);
    wire_put_bytes(&h->relay, frame);
    if (h->relay.size < BATCH_BYTES) return;
    flush(h);
    fleet_beat(f);
}

bool fleet_keeps_up(const fleet *f, uint32_t process) {
    const host *h = fleet_host_of(f, process);
    return h->channel && !h->offer.lost && !channel_queued_bytes(h->channel);
}

/* An order to the agent about one process. The frames that are queued for it go first. */
static void command(fleet *f, frame_type type, uint32_t process, const uint64_t *argument) {
    host *h = fleet_host_of(f, process);
    flush(h);
    wire_begin(&f->frame, type);
    wire_put(&f->frame, f->homes[process].number_on_host);
    if (argument) wire_put(&f->frame, *argument);
    send_frame(h);
}

void fleet_restart(fleet *f, uint32_t process) { command(f, FRAME_RESTART, process, NULL); }

void fleet_signal(fleet *f, uint32_t process, process_signal_kind kind) {
    command(f, FRAME_SIGNAL, process, &(uint64_t){kind});
}

void fleet_assign(fleet *f, uint32_t process, uint32_t host_index) {
    host *h = f->hosts[host_index];
    h->processes =
        memory_grow(h->processes, &h->process_capacity, h->process_count + 1, sizeof process);
    f->homes[process] = (process_home){host_index, (uint32_t)h->process_count};
    h->processes[h->process_count++] = process;
}

void fleet_spawn(fleet *f) {
    for (uint32_t i = 0; i < f->host_count; i++) {
        host *h = f->hosts[i];
        if (h->spawned_count == h->process_count) continue;
        wire_begin(&f->frame, FRAME_SPAWN);
        wire_put(&f->frame, h->process_count - h->spawned_count);
        wire_put(&f->frame, f->exposed);
        send_frame(h);
        h->spawned_count = h->process_count;
    }
}

void fleet_kill(fleet *f, host *h) {
    wire_begin(&f->frame, FRAME_DIE);
    send_frame(h);
}

/* The connection stays open, so that an agent that was only stopped or cut off can read why. */
void fleet_give_up(fleet *f, host *h, const char *cause) {
    write_stop(f, cause);
    send_frame(h);
    h->offer.lost = true;
}

/* ---- From the agents ---- */

static uint32_t get_process(const host *h, wire_reader *in) {
    uint32_t number = wire_get_below(in, (uint32_t)h->process_count);
    return in->failed ? 0 : h->processes[number];
}

static void take_relay(host *h, wire_reader *in) {
    fleet *f = h->fleet;
    while (wire_more(in) && !status_is_ending(f->status)) {
        uint32_t process = get_process(h, in);
        wire_reader inner = wire_read(wire_get_bytes(in));
        if (!in->failed) f->events->on_frame(f->owner, process, &inner);
    }
    fleet_beat(f);
}

static void take_exit(host *h, wire_reader *in) {
    uint32_t process = get_process(h, in);
    int exit_status = (int)wire_get_below(in, 256), signal = (int)wire_get_below(in, 256);
    if (!in->failed) h->fleet->events->on_exit(h->fleet->owner, process, exit_status, signal);
}

static void take_error(host *h, wire_reader *in) {
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    h->fleet->events->on_host_error(h->fleet->owner, h, cause.text);
}

static void take_frame(host *h, wire_reader *in) {
    uint64_t type = wire_get(in);
    if (type == FRAME_RELAY)
        take_relay(h, in);
    else if (type == FRAME_EXITED)
        take_exit(h, in);
    else if (type == FRAME_HOST_ERROR)
        take_error(h, in);
    else if (type != FRAME_HEARTBEAT)
        wire_fail(in);
    if (!wire_done(in))
        status_fail(h->fleet->status, "host %s sent a malformed frame", h->offer.name);
}

static bool matters(const host *h) { return !h->offer.lost && !status_is_ending(h->fleet->status); }

static void end_silence(host *h) {
    fleet *f = h->fleet;
    h->heard_ms = status_now_ms(f->status);
    if (h->silent_ms >= SUSPENDED_MS) h->stall_ended_ms = h->heard_ms;
    if (h->silent_ms >= NOTED_STALL_MS && matters(h))
        f->events->on_stall_over(f->owner, h, h->silent_ms);
    h->silent_ms = 0;
}

static void on_readable(channel *ch) {
    host *h = channel_owner(ch);
    end_silence(h);
    for (wire_reader in; channel_next(ch, &in);)
        if (matters(h)) take_frame(h, &in);
}

static void on_failed(channel *ch, const char *cause) {
    host *h = channel_owner(ch);
    h->channel = NULL;
    if (matters(h)) h->fleet->events->on_lost(h->fleet->owner, h, cause);
}

/* The loop goes backwards, because the owner may remove a host that is lost. */
void fleet_check_silence(fleet *f, uint64_t elapsed_ms) {
    if (cluster_is_local(f->cluster)) return;
    for (uint32_t i = f->host_count; i-- > 0;) {
        host *h = f->hosts[i];
        uint64_t unheard_ms = status_now_ms(f->status) - h->heard_ms;
        h->silent_ms += elapsed_ms < unheard_ms ? elapsed_ms : unheard_ms;
        if (matters(h) && h->silent_ms >= f->cluster->host_timeout_ms)
            f->events->on_lost(f->owner, h, "its heartbeats have stopped (--host-timeout)");
    }
}

/* ---- Members ---- */

void fleet_init(fleet *f, const run_inputs *given, run_status *status, const fleet_events *events,
                void *owner) {
    *f = (fleet){&given->options->cluster, status, events, owner};
}

void fleet_reserve(fleet *f, uint32_t process_count) {
    f->homes = memory_zeroed(process_count, sizeof *f->homes);
}

static void add_number_to_name(const fleet *f, uint32_t index) {
    char *name = f->hosts[index]->offer.name;
    snprintf(name + strlen(name), MAX_NAME_BYTES, "#%u", index + 1);
}

/* A restarted agent has the name of the one that was lost. */
static void name_spare(const fleet *f, uint32_t index) {
    if (fleet_find(f, f->hosts[index]->offer.name) < index) add_number_to_name(f, index);
}

void fleet_add(fleet *f, const host *joined) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    host *h = memory_zeroed(1, sizeof *h);
    *h = *joined;
    h->fleet = f;
    h->heard_ms = status_now_ms(f->status);
    f->hosts = memory_resize(f->hosts, f->host_count + 1, sizeof(host *));
    f->hosts[f->host_count++] = h;
    if (f->status->stage != STAGE_JOIN) name_spare(f, f->host_count - 1);
    channel_adopt(h->channel, &events, h);
    wire_begin(&f->frame, FRAME_WELCOME);
    wire_put(&f->frame, cluster_is_local(f->cluster) ? 0 : f->cluster->host_timeout_ms);
    send_frame(h);
}

static void free_host(host *h) {
    channel_close(h->channel);
    buffer_free(&h->relay);
    free(h->processes);
    free(h);
}

void fleet_remove(fleet *f, host *h) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < f->host_count; i++)
        if (f->hosts[i] != h) f->hosts[kept++] = f->hosts[i];
    f->host_count = kept;
    free_host(h);
}

void fleet_turn_away(fleet *f, channel *ch, const char *cause) {
    write_stop(f, cause);
    channel_send(ch, buffer_view(&f->frame));
    channel_close(ch);
}

static int by_name(const void *a, const void *b) {
    const host *x = *(host *const *)a, *y = *(host *const *)b;
    int order = strverscmp(x->offer.name, y->offer.name);
    if (!order)
        order = strverscmp(address_format_host(&x->seen_at).text,
                           address_format_host(&y->seen_at).text);
    uint64_t x_room = x->offer.max_processes, y_room = y->offer.max_processes;
    return order ? order : (x_room > y_room) - (x_room < y_room);
}

void fleet_order_initial_hosts(fleet *f) {
    uint32_t initial = fleet_initial_hosts(f);
    qsort(f->hosts, initial, sizeof(host *), by_name);
    bool like_previous = false;
    for (uint32_t i = 0; i < initial; i++) {
        bool like_next =
            i + 1 < initial && strcmp(f->hosts[i]->offer.name, f->hosts[i + 1]->offer.name) == 0;
        if (like_previous || like_next) add_number_to_name(f, i);
        like_previous = like_next;
    }
    for (uint32_t i = initial; i < f->host_count; i++) name_spare(f, i);
    for (uint32_t i = 0; i < f->host_count; i++)
        f->exposed |= !address_is_loopback(&f->hosts[i]->seen_at);
}

uint32_t fleet_find(const fleet *f, const char *name) {
    for (uint32_t i = 0; i < f->host_count; i++)
        if (strcmp(f->hosts[i]->offer.name, name) == 0) return i;
    return GRAPH_NONE;
}

/* ---- Ending ---- */

void fleet_stop(fleet *f, const char *cause) {
    write_stop(f, cause);
    for (uint32_t i = 0; i < f->host_count; i++) {
        buffer_clear(&f->hosts[i]->relay);
        send_frame(f->hosts[i]);
    }
}

bool fleet_is_gone(const fleet *f) {
    for (uint32_t i = 0; i < f->host_count; i++)
        if (f->hosts[i]->channel && !f->hosts[i]->offer.lost) return false;
    return true;
}

void fleet_close(fleet *f) {
    for (uint32_t i = 0; i < f->host_count; i++) free_host(f->hosts[i]);
    free(f->hosts);
    free(f->homes);
    buffer_free(&f->frame);
}
