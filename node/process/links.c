/* The links from a process to its neighbours' processes.
 *
 * The coordinator says when to dial. Both ends then say how many data frames they have received,
 * and each sends the rest from its journal. A link that fails tells the coordinator and waits.
 *
 * A link is not watched between steps. Its frames wait in the kernel, and the process reads them
 * when it is released, so it wakes once per round however many neighbours spoke. */
#include <stdlib.h>
#include <string.h>

#include "process/state.h"
#include "support/memory.h"

enum { SPARE_STRANGERS = 32, LONG_WAIT_MS = 2000 };

static uint32_t index_of(const peer_link *l) { return (uint32_t)(l - l->process->links); }

/* ---- Sending ---- */

/* A journal record is tagged with the link and the low half of the frame's number. */
static uint64_t journal_tag(const peer_link *l, uint64_t frame) {
    return frame << 32 | index_of(l);
}

static void transmit(peer_link *l, bytes frame) {
    if (l->corruption)
        channel_send_corrupted(l->channel, frame, l->corruption);
    else
        channel_send(l->channel, frame);
    l->corruption = 0;
    l->peer_has++;
}

static void check_journal(process *p) {
    if (p->journal.error_number)
        process_fail(p, "cannot keep its log for --recover: %s (see TMPDIR)",
                     strerror(p->journal.error_number));
}

static void catch_up(peer_link *l) {
    while (l->behind && !l->held_until_ms && channel_queued_bytes(l->channel) < BATCH_BYTES) {
        bytes frame;
        l->behind = l->peer_has < l->sent && spool_find(&l->process->journal, &l->cursor,
                                                        journal_tag(l, l->peer_has), &frame);
        if (l->behind) transmit(l, frame);
    }
    check_journal(l->process);
}

void link_send(peer_link *l, bytes frame) {
    spool_append(&l->process->journal, journal_tag(l, l->sent++), frame);
    check_journal(l->process);
    if (l->resumed && !l->behind && l->peer_has < l->sent) transmit(l, frame);
}

static void on_hold_over(uv_timer_t *alarm) {
    process *p = CONTAINER_OF(alarm, process, hold_alarm);
    uint64_t now_ms = uv_now(&p->loop), next_ms = UINT64_MAX;
    for (peer_link *l = p->links; l < p->links + p->link_count; l++) {
        if (l->held_until_ms > now_ms) {
            next_ms = l->held_until_ms < next_ms ? l->held_until_ms : next_ms;
        } else if (l->held_until_ms) {
            l->held_until_ms = 0;
            if (l->resumed) catch_up(l);
        }
    }
    if (next_ms != UINT64_MAX) uv_timer_start(alarm, on_hold_over, next_ms - now_ms, 0);
}

void link_hold(peer_link *l, uint64_t ms) {
    process *p = l->process;
    if (uv_now(&p->loop) + ms > l->held_until_ms) l->held_until_ms = uv_now(&p->loop) + ms;
    if (!l->behind) l->cursor = spool_end(&p->journal);
    l->behind = true;
    uv_timer_start(&p->hold_alarm, on_hold_over, 0, 0);
}

static void send_resume(peer_link *l) {
    buffer *out = &l->process->frame;
    wire_begin(out, FRAME_RESUME);
    wire_put(out, l->generation);
    wire_put(out, l->received);
    channel_send(l->channel, buffer_view(out));
}

static void resume(peer_link *l, uint64_t peer_has) {
    l->resumed = l->behind = true;
    l->peer_has = peer_has;
    l->cursor = 0;
    catch_up(l);
    if (!l->opened && --l->process->unopened_links == 0) process_signal(l->process, FRAME_READY);
    l->opened = true;
}

/* ---- Receiving ---- */

static void take_frame(peer_link *l, wire_reader *in) {
    bool complete = false;
    if (wire_get(in) != (l->resumed ? FRAME_DATA : FRAME_RESUME)) {
        wire_fail(in);
    } else if (l->resumed) {
        l->received++;
        complete = step_take_data(l->process, in);
    } else if (wire_get(in) == l->generation) {
        resume(l, wire_get(in));
    }
    if (!wire_done(in)) {
        process_fail(l->process, "a neighbour sent a malformed frame");
    } else if (complete) {
        l->expected = false;
        step_link_complete(l->process);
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

void link_expect(peer_link *l) {
    l->expected = true;
    if (l->resumed) read_what_is_due(l);
}

/* The sender is not watching its end, so only the receiver can notice that a connection is dead. */
static void on_long_wait(uv_timer_t *alarm) {
    process *p = CONTAINER_OF(alarm, process, wait_alarm);
    for (peer_link *l = p->links; l < p->links + p->link_count; l++)
        if (l->expected && l->channel) channel_probe(l->channel);
}

void links_watch_waiting(process *p) {
    uv_timer_start(&p->wait_alarm, on_long_wait, LONG_WAIT_MS, LONG_WAIT_MS);
}

/* ---- Connecting ---- */

static void on_open(channel *ch) { send_resume(channel_owner(ch)); }

static void on_readable(channel *ch) { read_what_is_due(channel_owner(ch)); }

static void on_drained(channel *ch) {
    peer_link *l = channel_owner(ch);
    if (l->resumed) catch_up(l);
}

static void disconnect(peer_link *l) {
    channel_close(l->channel);
    l->channel = NULL;
    l->resumed = false;
}

static void on_failed(channel *ch, const char *cause) {
    peer_link *l = channel_owner(ch);
    buffer *out = &l->process->frame;
    wire_begin(out, FRAME_LINK_DOWN);
    wire_put(out, index_of(l));
    wire_put(out, l->generation);
    wire_put(out, l->resumed);
    wire_put_text(out, cause);
    disconnect(l);
    process_send(l->process);
}

static const channel_events link_events = {.on_open = on_open,
                                           .on_readable = on_readable,
                                           .on_drained = on_drained,
                                           .on_failed = on_failed};

void links_dial(process *p, wire_reader *in) {
    uint32_t link = wire_get_below(in, p->link_count);
    uint64_t generation = wire_get(in);
    address_text text;
    address to;
    wire_get_text(in, text.text, sizeof text.text);
    if (!address_parse(text.text, &to)) wire_fail(in);
    if (in->failed) return;
    peer_link *l = &p->links[link];
    disconnect(l);
    l->generation = generation;
    l->channel = channel_dial(&p->loop, &to, &l->credentials, p->number, &link_events, l);
    channel_limit_stall(l->channel);
}

void links_sever(process *p, wire_reader *in) {
    uint32_t link = wire_get_below(in, p->link_count);
    if (!in->failed && p->links[link].channel)
        channel_fail(p->links[link].channel, "reset by a fault");
}

static int by_peer(const void *peer, const void *link) {
    uint32_t x = *(const uint32_t *)peer, y = ((const peer_link *)link)->peer;
    return (x > y) - (x < y);
}

static peer_link *find_link(listener *from, uint32_t peer) {
    process *p = CONTAINER_OF(from, process, listener);
    return bsearch(&peer, p->links, p->link_count, sizeof *p->links, by_peer);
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
    channel_limit_stall(ch);
    l->channel = ch;
    l->generation = generation;
    send_resume(l);
    resume(l, peer_has);
    read_what_is_due(l);
}

bool links_start(process *p, error *err) {
    static const listener_events events = {.find_credentials = find_credentials,
                                           .on_accepted = on_accepted};
    uv_timer_init(&p->loop, &p->hold_alarm);
    uv_timer_init(&p->loop, &p->wait_alarm);
    if (!listener_start(&p->listener, &p->loop, p->listen_fd, p->link_count + SPARE_STRANGERS,
                        &events, err))
        return false;
    if (p->link_count == 0) process_signal(p, FRAME_READY);
    return true;
}
