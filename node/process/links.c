/* The coordinator says when to dial. Both ends then say how many data frames they have received,
 * and each sends the rest from its resend log. A link that fails tells the coordinator and waits.
 *
 * A link's first connection takes one packet: no frame can have crossed before, and the key is new,
 * so the acceptor has nothing to answer. The rounds begin only once it has said that it is ready.
 * That connection's nonces are safe only if there is never a second one. The coordinator orders
 * generation 1 once, the dialer sends one hello for it, and a restarted acceptor refuses it.
 *
 * A link is not watched between steps. Its frames wait in the kernel, and the process reads them
 * when it is released, so it wakes once per round however many neighbours spoke.
 *
 * A step blocks the loop. So it begins only once the kernel has taken all the frames of earlier
 * steps: a neighbour that still needed some would have to wait until this step was over. */
#include "process/links.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

enum { SPARE_STRANGERS = 32, LONG_WAIT_MS = 2000, SLOW_START_MS = 2000, FIRST_GENERATION = 1 };

typedef struct peer_link {
    link_set *set;
    uint32_t peer; /* The number of the process at the other end. */
    credentials credentials;
    channel *channel;    /* NULL while there is no connection. */
    uint64_t generation; /* The connection's number, which the coordinator assigns. */
    bool ever_opened;
    bool resumed;    /* On this connection, the peer has said how many frames it has. */
    bool behind;     /* The resend log may hold frames that this connection has not carried. */
    bool backlogged; /* Data frames wait in the channel's queue. */
    bool expected;   /* The step waits for this link's frames. */
    uint64_t sent, received; /* Data frames. */
    uint64_t peer_has;       /* How many sent frames were written, or are known to have arrived. */
    uint64_t held_until_ms;  /* When a fault lets its frames go again, or 0. */
    uint64_t corruption;     /* Not 0 if a fault is to corrupt the next frame. */
} peer_link;

static uint32_t index_of(const peer_link *l) { return (uint32_t)(l - l->set->items); }

static void step_if_possible(link_set *links) {
    if (!links->released || links->awaited || links->backlogged) return;
    links->released = false;
    uv_timer_stop(&links->wait_alarm);
    links->events->on_step_possible(links->context);
}

/* ---- Sending ---- */

static void note_backlog(peer_link *l) {
    bool backlogged = l->channel && channel_queued_bytes(l->channel);
    l->set->backlogged += (uint32_t)(backlogged - l->backlogged);
    l->backlogged = backlogged;
}

static void transmit(peer_link *l, bytes frame) {
    assert(l->resumed && l->peer_has < l->sent); /* Each frame goes once, and in order. */
    channel_limit_stall(l->channel, false);
    if (l->corruption)
        channel_send_corrupted(l->channel, frame, l->corruption);
    else
        channel_send(l->channel, frame);
    l->corruption = 0;
    l->peer_has++;
    note_backlog(l);
}

static void check_resend_log(link_set *links) {
    if (links->resend_log.error_number)
        uplink_fail(links->uplink, "cannot keep its log for --recover: %s (see TMPDIR)",
                    strerror(links->resend_log.error_number));
}

static void catch_up(peer_link *l) {
    while (l->behind && !l->held_until_ms && channel_queued_bytes(l->channel) < BATCH_BYTES) {
        bytes frame;
        uint64_t number = l->peer_has;
        l->behind = spool_find(&l->set->resend_log, &number, index_of(l), &frame);
        if (l->behind) transmit(l, frame);
    }
    check_resend_log(l->set);
}

/* Frames are read in the step after the one that sent them, so the barrier itself acknowledges
 * everything that is older than the last step. */
void links_begin_step(link_set *links, uint64_t step) {
    assert(step > links->last_step && !links->awaited && !links->backlogged);
    uint64_t end = spool_end(&links->resend_log);
    spool_discard_before(&links->resend_log,
                         links->last_step + 1 == step ? links->last_step_offset : end);
    links->last_step_offset = end;
    links->last_step = step;
}

void links_send(link_set *links, uint32_t link, bytes frame) {
    peer_link *l = &links->items[link];
    spool_append(&links->resend_log, link, frame);
    l->sent++;
    check_resend_log(links);
    if (l->resumed && !l->behind && l->peer_has < l->sent) transmit(l, frame);
}

static void on_hold_over(uv_timer_t *alarm) {
    link_set *links = CONTAINER_OF(alarm, link_set, hold_alarm);
    uint64_t now_ms = uv_now(links->loop), next_ms = UINT64_MAX;
    for (peer_link *l = links->items; l < links->items + links->count; l++) {
        if (l->held_until_ms > now_ms) {
            next_ms = l->held_until_ms < next_ms ? l->held_until_ms : next_ms;
        } else if (l->held_until_ms) {
            l->held_until_ms = 0;
            if (l->resumed) catch_up(l);
        }
    }
    if (next_ms != UINT64_MAX) uv_timer_start(alarm, on_hold_over, next_ms - now_ms, 0);
}

void links_corrupt(link_set *links, uint32_t link, uint64_t random_offset) {
    links->items[link].corruption = random_offset;
}

void links_hold(link_set *links, uint32_t link, uint64_t hold_ms) {
    peer_link *l = &links->items[link];
    uint64_t until_ms = uv_now(links->loop) + hold_ms;
    if (until_ms > l->held_until_ms) l->held_until_ms = until_ms;
    l->behind = true;
    uv_timer_start(&links->hold_alarm, on_hold_over, 0, 0);
}

static bytes resume_frame(peer_link *l) {
    buffer *out = uplink_begin(l->set->uplink, FRAME_RESUME); /* Only its buffer is borrowed. */
    wire_put(out, l->generation);
    wire_put(out, l->received);
    return buffer_view(out);
}

static void count_down_to_ready(link_set *links) {
    if (--links->unready == 0) uplink_signal(links->uplink, FRAME_READY);
}

static void resume(peer_link *l, uint64_t peer_has) {
    l->resumed = l->behind = true;
    l->peer_has = peer_has;
    catch_up(l);
    if (!l->ever_opened) count_down_to_ready(l->set);
    l->ever_opened = true;
}

/* ---- Receiving ---- */

static void take_frame(peer_link *l, wire_reader *in) {
    bool complete = false;
    if (wire_get(in) != (l->resumed ? FRAME_DATA : FRAME_RESUME)) {
        wire_fail(in);
    } else if (l->resumed) {
        l->received++;
        complete = l->set->events->on_data(l->set->context, in);
    } else if (wire_get(in) == l->generation) {
        resume(l, wire_get(in));
    }
    if (!wire_done(in)) {
        uplink_fail(l->set->uplink, "a neighbour sent a malformed frame");
    } else if (complete) {
        l->expected = false;
        l->set->awaited--;
        step_if_possible(l->set);
    }
}

static void read_what_is_due(peer_link *l) {
    while (l->expected || !l->resumed) {
        wire_reader in;
        if (channel_next(l->channel, &in))
            take_frame(l, &in);
        else if (!channel_fill(l->channel))
            break;
    }
    channel_watch(l->channel, l->expected || !l->resumed);
}

/* The sender is not watching its end, so only the receiver can notice that a connection is dead. */
static void on_long_wait(uv_timer_t *alarm) {
    link_set *links = CONTAINER_OF(alarm, link_set, wait_alarm);
    for (peer_link *l = links->items; l < links->items + links->count; l++)
        if (l->expected && l->channel) channel_probe(l->channel);
}

void links_await(link_set *links, wire_reader *in) {
    while (wire_more(in)) {
        uint32_t link = wire_get_below(in, links->count);
        if (in->failed) return;
        peer_link *l = &links->items[link];
        links->awaited++;
        l->expected = true;
        if (l->resumed) read_what_is_due(l);
    }
    if (links->awaited)
        uv_timer_start(&links->wait_alarm, on_long_wait, LONG_WAIT_MS, LONG_WAIT_MS);
    links->released = true;
    step_if_possible(links);
}

/* ---- Connecting ---- */

static void on_open(channel *ch) { channel_send(ch, resume_frame(channel_owner(ch))); }

static void on_readable(channel *ch) { read_what_is_due(channel_owner(ch)); }

static void on_drained(channel *ch) {
    peer_link *l = channel_owner(ch);
    if (l->resumed) catch_up(l);
    note_backlog(l);
    step_if_possible(l->set);
}

static void disconnect(peer_link *l) {
    channel_close(l->channel);
    l->channel = NULL;
    l->resumed = false;
    note_backlog(l);
}

static void on_failed(channel *ch, const char *cause) {
    peer_link *l = channel_owner(ch);
    buffer *out = uplink_begin(l->set->uplink, FRAME_LINK_DOWN);
    wire_put(out, index_of(l));
    wire_put(out, l->generation);
    wire_put(out, l->resumed);
    wire_put_text(out, cause);
    disconnect(l);
    uplink_send(l->set->uplink);
    step_if_possible(l->set);
}

static const channel_events link_events = {.on_open = on_open,
                                           .on_readable = on_readable,
                                           .on_drained = on_drained,
                                           .on_failed = on_failed};

/* Until its first step, a process looks now and then whether an acceptor has turned it away. The
 * lower end of a link is the one that dials. */
static void on_slow_start(uv_timer_t *alarm) {
    link_set *links = CONTAINER_OF(alarm, link_set, wait_alarm);
    for (peer_link *l = links->items; l < links->items + links->count; l++)
        if (l->resumed && l->peer > links->own_number) channel_fill(l->channel);
}

static void dial_first(peer_link *l, const address *to) {
    link_set *links = l->set;
    assert(!l->ever_opened && l->peer > links->own_number);
    l->channel = channel_dial_first(links->loop, to, &l->credentials, links->own_number,
                                    resume_frame(l), &link_events, l);
    resume(l, 0);
    uv_timer_start(&links->wait_alarm, on_slow_start, SLOW_START_MS, SLOW_START_MS);
}

void links_dial(link_set *links, wire_reader *in) {
    uint32_t link = wire_get_below(in, links->count);
    uint64_t generation = wire_get(in);
    address_text text;
    address to;
    wire_get_text(in, text.text, sizeof text.text);
    if (!address_parse(text.text, &to)) wire_fail(in);
    if (in->failed) return;
    peer_link *l = &links->items[link];
    disconnect(l);
    assert(generation >= l->generation);
    l->generation = generation;
    if (generation == FIRST_GENERATION)
        dial_first(l, &to);
    else
        l->channel =
            channel_dial(links->loop, &to, &l->credentials, links->own_number, &link_events, l);
    channel_limit_stall(l->channel, true);
    step_if_possible(links);
}

void links_sever(link_set *links, wire_reader *in) {
    uint32_t link = wire_get_below(in, links->count);
    if (!in->failed && links->items[link].channel)
        channel_fail(links->items[link].channel, "reset by a fault");
}

static int by_peer(const void *peer, const void *link) {
    uint32_t x = *(const uint32_t *)peer, y = ((const peer_link *)link)->peer;
    return (x > y) - (x < y);
}

static peer_link *find_link(listener *from, uint32_t peer) {
    link_set *links = CONTAINER_OF(from, link_set, listener);
    return bsearch(&peer, links->items, links->count, sizeof *links->items, by_peer);
}

static const credentials *find_credentials(listener *from, uint32_t peer) {
    peer_link *l = find_link(from, peer);
    return l ? &l->credentials : NULL;
}

static void on_accepted(listener *from, channel *ch, uint32_t peer, wire_reader *in) {
    peer_link *l = find_link(from, peer);
    uint64_t type = wire_get(in), generation = wire_get(in), peer_has = wire_get(in);
    if (type != FRAME_RESUME || !wire_done(in) || generation <= l->generation) {
        channel_close(ch);
        return;
    }
    disconnect(l);
    channel_adopt(ch, &link_events, l);
    l->channel = ch;
    l->generation = generation;
    assert(generation != FIRST_GENERATION || !l->ever_opened);
    if (generation != FIRST_GENERATION) channel_send(ch, resume_frame(l));
    resume(l, peer_has);
    read_what_is_due(l);
    step_if_possible(l->set);
}

void links_init(link_set *links, uv_loop_t *loop, uplink *up, const links_events *events,
                void *context) {
    *links = (link_set){.loop = loop, .uplink = up, .events = events, .context = context};
    uv_timer_init(loop, &links->hold_alarm);
    uv_timer_init(loop, &links->wait_alarm);
}

void links_read(link_set *links, wire_reader *in, uint32_t own_number, bool recovers,
                bool restarted) {
    links->own_number = own_number;
    links->resend_log.spills = recovers;
    links->count = wire_get_count(in);
    links->unready = links->count + 1;
    links->items = memory_zeroed(links->count, sizeof *links->items);
    for (peer_link *l = links->items; l < links->items + links->count; l++) {
        l->set = links;
        l->generation = restarted ? FIRST_GENERATION : 0;
        l->peer = wire_get_u32(in);
        bytes secret = wire_get_bytes(in);
        if (secret.size == KEY_BYTES)
            memcpy(l->credentials.shared.bytes, secret.data, KEY_BYTES);
        else
            wire_fail(in);
    }
}

bool links_start(link_set *links, int listen_fd, error *err) {
    static const listener_events events = {.find_credentials = find_credentials,
                                           .on_accepted = on_accepted};
    if (links->resend_log.spills && !spool_open_file(&links->resend_log, err))
        return error_context(err, "cannot keep its log for --recover");
    if (!listener_start(&links->listener, links->loop, listen_fd, links->count + SPARE_STRANGERS,
                        &events, err))
        return false;
    count_down_to_ready(links);
    return true;
}
