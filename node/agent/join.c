#include "agent/join.h"

#include <unistd.h>

#include "agent/capacity.h"
#include "frames.h"

enum { ATTEMPT_MS = 5000, ONLY_ATTEMPT_MS = 20000 };

static void introduce(channel *ch) {
    joiner *j = channel_owner(ch);
    const agent_options *options = j->options;
    address local = channel_local_address(ch);
    capacity room = capacity_measure(options, !address_is_ipv4_loopback(&local));
    char name[MAX_NAME_BYTES + 1] = "";
    gethostname(name, MAX_NAME_BYTES);
    buffer frame = {0};
    wire_begin(&frame, FRAME_JOIN);
    wire_put_text(&frame, CLEAVE_VERSION);
    wire_put_text(&frame, options->name ? options->name : name);
    wire_put(&frame, room.processes);
    wire_put_text(&frame, room.process_limit);
    wire_put(&frame, room.tasks);
    wire_put_text(&frame, room.task_limit);
    wire_put(&frame, room.files);
    wire_put(&frame, room.memory_kib);
    wire_put(&frame, room.cores);
    wire_put_text(
        &frame, options->advertised.any.sa_family ? address_format(&options->advertised).text : "");
    channel_send(ch, buffer_view(&frame));
    buffer_free(&frame);
    j->attempt = NULL;
    j->events->on_joined(j->context, ch);
}

static void give_up(joiner *j) { j->events->on_given_up(j->context, j->cause.text); }

static void on_failed(channel *ch, const char *cause) {
    joiner *j = channel_owner(ch);
    j->attempt = NULL;
    error_set(&j->cause, "%s", cause);
    if (channel_was_refused(ch)) give_up(j);
}

/* The name is looked up for each pass over its addresses, since a container's name can
 * appear late or move to another address. */
void join_try(joiner *j) {
    static const channel_events events = {.on_open = introduce, .on_failed = on_failed};
    uint64_t now_ms = uv_now(j->loop);
    if (j->attempt) {
        if (now_ms >= j->attempt_deadline_ms) channel_fail(j->attempt, "no answer");
        return;
    }
    if (j->next_address == j->addresses.count) {
        if (*j->cause.text && now_ms >= j->deadline_ms) {
            give_up(j);
            return;
        }
        j->next_address = 0;
        if (!address_resolve(j->options->join, &j->addresses, &j->cause)) return;
    }
    uv_update_time(j->loop);
    j->attempt_deadline_ms = uv_now(j->loop) + (j->options->wait_ms ? ATTEMPT_MS : ONLY_ATTEMPT_MS);
    j->attempt = channel_dial(j->loop, &j->addresses.items[j->next_address++], &j->cluster_key, 0,
                              &events, j);
}

void join_init(joiner *j, uv_loop_t *loop, const agent_options *options, const key *cluster_key,
               const join_events *events, void *context) {
    *j = (joiner){.loop = loop,
                  .options = options,
                  .events = events,
                  .context = context,
                  .cluster_key = {.shared = *cluster_key, .exchange = true},
                  .deadline_ms = uv_now(loop) + options->wait_ms};
}

void join_extend(joiner *j, uint64_t extra_ms) {
    j->deadline_ms += extra_ms;
    j->attempt_deadline_ms += extra_ms;
}

void join_close(joiner *j) { channel_close(j->attempt); }
