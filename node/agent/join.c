/* Reaches the coordinator, which may not be up yet, and introduces this host. */
#include <unistd.h>

#include "agent/state.h"

enum { ATTEMPT_MS = 5000 };

static void introduce(channel *ch) {
    agent *a = channel_owner(ch);
    const agent_options *options = &a->options;
    address local = channel_local_address(ch);
    capacity room = capacity_measure(options, !address_is_ipv4_loopback(&local));
    char name[MAX_NAME_BYTES + 1] = "";
    gethostname(name, MAX_NAME_BYTES);
    wire_begin(&a->frame, FRAME_JOIN);
    wire_put_text(&a->frame, CLEAVE_VERSION);
    wire_put_text(&a->frame, options->name ? options->name : name);
    wire_put(&a->frame, room.processes);
    wire_put_text(&a->frame, room.process_limit);
    wire_put(&a->frame, room.files);
    wire_put(&a->frame, room.memory_kib);
    wire_put_text(&a->frame, options->advertised.any.sa_family
                                 ? address_format(&options->advertised).text
                                 : "");
    channel_send(ch, buffer_view(&a->frame));
    agent_adopt(a);
}

static void give_up(agent *a) {
    error_set(&a->failure, "cannot join the coordinator at %s: %s", a->options.join,
              a->joining.cause.text);
    agent_stop(a);
}

static void on_failed(channel *ch, const char *cause) {
    agent *a = channel_owner(ch);
    a->coordinator = NULL;
    error_set(&a->joining.cause, "%s", cause);
    if (channel_was_refused(ch)) give_up(a);
}

/* The name is looked up for each pass over its addresses, since a container's can come and
 * change. */
void join_try(agent *a) {
    static const channel_events events = {.on_open = introduce, .on_failed = on_failed};
    joining *j = &a->joining;
    uint64_t now_ms = uv_now(&a->loop);
    if (a->coordinator) {
        if (now_ms - a->heard_ms >= ATTEMPT_MS * (a->options.wait_ms ? 1 : 4))
            channel_fail(a->coordinator, "no answer");
        return;
    }
    if (j->next == j->addresses.count) {
        if (*j->cause.text && now_ms - j->started_ms >= a->options.wait_ms) {
            give_up(a);
            return;
        }
        j->next = 0;
        if (!address_resolve(a->options.join, &j->addresses, &j->cause)) return;
    }
    uv_update_time(&a->loop);
    a->heard_ms = uv_now(&a->loop);
    a->coordinator =
        channel_dial(&a->loop, &j->addresses.items[j->next++], &j->secret, 0, &events, a);
}
