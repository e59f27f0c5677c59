#include "run/processes/links.h"

#include <assert.h>
#include <stdlib.h>

#include "listener.h"
#include "support/memory.h"

typedef struct link_state {
    uint64_t generation; /* The number of the latest attempt. */
    uint64_t dialed_ms;  /* When that was ordered. */
    uint64_t failed_round, failing_since_ms;
    uint64_t severed_until_ms;
    bool failing, retry_queued;
} link_state;

void links_init(link_table *t, roster *r, run_status *status) {
    const plan *p = r->given->plan;
    *t = (link_table){p, r, status,
                      memory_zeroed(p->first_end[p->process_count], sizeof(link_state))};
}

void links_free(link_table *t) {
    free(t->states);
    free(t->retries);
}

static uint32_t process_at(const plan *p, uint32_t end) {
    return p->ends[p->ends[end].opposite].peer;
}

/* Of the two ends of a link, the one in the lower process dials. */
static uint32_t dialing_end(const plan *p, uint32_t end) {
    return end < p->ends[end].opposite ? end : p->ends[end].opposite;
}

/* A process that listens everywhere is on a host that advertises an address, or else on the
 * coordinator's own machine, which the dialer reaches where its agent did. */
static address_text route(const link_table *t, uint32_t from, uint32_t to) {
    const host *here = fleet_host_of(t->roster->fleet, from),
               *there = fleet_host_of(t->roster->fleet, to);
    address at = t->roster->entries[to].listen_address;
    if (!address_is_wildcard(&at)) return address_format(&at);
    if (here == there)
        address_parse("127.0.0.1:0", &at);
    else
        at = there->advertises ? there->advertised : here->reached_at;
    address_set_port(&at, address_port(&t->roster->entries[to].listen_address));
    return address_format(&at);
}

static void queue_retry(link_table *t, uint32_t end) {
    if (t->states[end].retry_queued) return;
    t->retries = memory_grow(t->retries, &t->retry_capacity, t->retry_count + 1, sizeof end);
    t->retries[t->retry_count++] = end;
    t->states[end].retry_queued = true;
}

static bool both_ends_listen(const link_table *t, uint32_t end) {
    const process_entry *entries = t->roster->entries;
    return entries[process_at(t->plan, end)].stage != PROCESS_STARTING &&
           entries[t->plan->ends[end].peer].stage != PROCESS_STARTING;
}

static void dial(link_table *t, uint32_t end) {
    uint32_t from = process_at(t->plan, end), to = t->plan->ends[end].peer;
    if (!both_ends_listen(t, end)) return;
    assert(from < to && t->roster->entries[from].had_keys);
    if (status_now_ms(t->status) < t->states[end].severed_until_ms) {
        queue_retry(t, end);
        return;
    }
    t->states[end].dialed_ms = status_now_ms(t->status);
    buffer *out = roster_begin_frame(t->roster, FRAME_DIAL);
    wire_put(out, end - t->plan->first_end[from]);
    wire_put(out, ++t->states[end].generation);
    wire_put_text(out, route(t, from, to).text);
    roster_send(t->roster, from);
}

/* Waiting for all leaves the processor to the spawner, and then each process gets its orders
 * together and wakes once for them. */
static void connect_all_once_all_listen(link_table *t) {
    const plan *p = t->plan;
    for (; t->first_silent < p->process_count; t->first_silent++)
        if (t->roster->entries[t->first_silent].stage == PROCESS_STARTING) return;
    for (uint32_t process = 0; process < p->process_count; process++) {
        roster_set_up(t->roster, process);
        for (uint32_t end = p->first_end[process]; end < p->first_end[process + 1]; end++)
            if (dialing_end(p, end) == end) dial(t, end);
    }
}

void links_connect(link_table *t, uint32_t process) {
    if (t->first_silent < t->plan->process_count) {
        connect_all_once_all_listen(t);
        return;
    }
    roster_set_up(t->roster, process);
    for (uint32_t end = t->plan->first_end[process]; end < t->plan->first_end[process + 1]; end++) {
        t->states[dialing_end(t->plan, end)].failing = false;
        dial(t, dialing_end(t->plan, end));
    }
}

static void give_up(link_table *t, uint32_t end, const char *cause) {
    uint32_t from = process_at(t->plan, end), to = t->plan->ends[end].peer;
    status_fail(t->status, "%s cannot reach %s at %s: %s", roster_describe(t->roster, from).text,
                roster_describe(t->roster, to).text, route(t, from, to).text, cause);
}

/* A link is to blame only for the time in which the hosts at both its ends kept in touch with the
 * coordinator. A silent host has its own, longer time limit. */
static bool has_failed_too_long(const link_table *t, uint32_t end) {
    const fleet *f = t->roster->fleet;
    const host *a = fleet_host_of(f, process_at(t->plan, end));
    const host *b = fleet_host_of(f, t->plan->ends[end].peer);
    uint64_t since_ms = t->states[end].failing_since_ms;
    if (a->stall_ended_ms > since_ms) since_ms = a->stall_ended_ms;
    if (b->stall_ended_ms > since_ms) since_ms = b->stall_ended_ms;
    uint64_t limit_ms = since_ms + f->cluster->host_timeout_ms / 2;
    return a->heard_ms >= limit_ms && b->heard_ms >= limit_ms && a->silent_ms < SUSPENDED_MS &&
           b->silent_ms < SUSPENDED_MS;
}

/* A listener resets a connection whose handshake takes too long. Then the other end can be reached,
 * and the dialer had stalled. */
static bool dialer_was_too_slow(const link_state *l, uint64_t now_ms, const char *cause) {
    return now_ms - l->dialed_ms >= STRANGER_DEADLINE_MS - HEARTBEAT_MS &&
           (strcmp(cause, uv_strerror(UV_ECONNRESET)) == 0 ||
            strcmp(cause, uv_strerror(UV_EPIPE)) == 0 || strcmp(cause, "connection closed") == 0);
}

void links_on_down(link_table *t, uint32_t process, wire_reader *in) {
    uint32_t link = wire_get_below(in, plan_link_count(t->plan, process));
    uint64_t generation = wire_get(in), now_ms = status_now_ms(t->status);
    bool had_opened = wire_get(in);
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    if (in->failed) return;
    uint32_t end = dialing_end(t->plan, t->plan->first_end[process] + link);
    link_state *l = &t->states[end];
    if (generation != l->generation || l->retry_queued || !both_ends_listen(t, end)) return;
    if (had_opened || !l->failing || l->failed_round != t->status->round ||
        dialer_was_too_slow(l, now_ms, cause.text)) {
        l->failing = true;
        l->failed_round = t->status->round;
        l->failing_since_ms = now_ms;
        dial(t, end);
    } else if (!has_failed_too_long(t, end)) {
        queue_retry(t, end);
    } else {
        give_up(t, end, cause.text);
    }
}

static void order_reset(link_table *t, uint32_t process, uint32_t peer) {
    buffer *out = roster_begin_frame(t->roster, FRAME_SEVER);
    wire_put(out, plan_link_to(t->plan, process, peer));
    roster_send(t->roster, process);
}

/* A plain reset is left for the other end to find out. In a partition neither end may send. */
void links_sever(link_table *t, uint32_t process, uint32_t peer, uint64_t ms) {
    uint32_t end = t->plan->first_end[process] + plan_link_to(t->plan, process, peer);
    link_state *l = &t->states[dialing_end(t->plan, end)];
    if (status_now_ms(t->status) + ms > l->severed_until_ms)
        l->severed_until_ms = status_now_ms(t->status) + ms;
    order_reset(t, process, peer);
    if (ms) order_reset(t, peer, process);
}

/* dial() may queue a link again. It then writes at or before `i`, so no entry is lost. */
void links_retry(link_table *t) {
    size_t count = t->retry_count;
    t->retry_count = 0;
    for (size_t i = 0; i < count; i++) {
        t->states[t->retries[i]].retry_queued = false;
        dial(t, t->retries[i]);
    }
}
