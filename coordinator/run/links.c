/* Decides when each link between two processes is dialled.
 *
 * Every attempt has a generation number, so the two ends' reports of one failure cause one new
 * attempt. A link that keeps failing while the run stands still ends the run. */
#include "run/state.h"
#include "support/memory.h"

static uint32_t process_at(const plan *p, uint32_t end) {
    return p->ends[p->ends[end].opposite].peer;
}

static uint32_t dialing_end(const plan *p, uint32_t end) {
    return end < p->ends[end].opposite ? end : p->ends[end].opposite;
}

/* A process that listens everywhere is on a host that advertises an address, or else on the
 * coordinator's own machine, which the dialer reaches where its agent did. */
static address_text route(const run *r, uint32_t from, uint32_t to) {
    const host *here = &r->hosts[r->processes[from].host],
               *there = &r->hosts[r->processes[to].host];
    address at = r->processes[to].address;
    if (!address_is_wildcard(&at)) return address_format(&at);
    if (here == there)
        address_parse("127.0.0.1:0", &at);
    else
        at = there->advertises ? there->advertised : channel_local_address(here->channel);
    address_set_port(&at, address_port(&r->processes[to].address));
    return address_format(&at);
}

static void queue_retry(run *r, uint32_t end) {
    if (r->links[end].retry_queued) return;
    r->retries = memory_grow(r->retries, &r->retry_capacity, r->retry_count + 1, sizeof end);
    r->retries[r->retry_count++] = end;
    r->links[end].retry_queued = true;
}

static void dial(run *r, uint32_t end) {
    uint32_t from = process_at(&r->plan, end), to = r->plan.ends[end].peer;
    if (r->processes[from].stage == PROCESS_STARTING || r->processes[to].stage == PROCESS_STARTING)
        return;
    if (uv_now(&r->loop) < r->links[end].severed_until_ms) {
        queue_retry(r, end);
        return;
    }
    wire_begin(&r->frame, FRAME_DIAL);
    wire_put(&r->frame, end - r->plan.first_end[from]);
    wire_put(&r->frame, ++r->links[end].generation);
    wire_put_text(&r->frame, route(r, from, to).text);
    hosts_relay(r, from);
}

void links_connect(run *r, uint32_t process) {
    for (uint32_t end = r->plan.first_end[process]; end < r->plan.first_end[process + 1]; end++) {
        r->links[dialing_end(&r->plan, end)].failing = false;
        dial(r, dialing_end(&r->plan, end));
    }
}

static void give_up(run *r, uint32_t end, const char *cause) {
    uint32_t from = process_at(&r->plan, end), to = r->plan.ends[end].peer;
    run_fail(r, "%s cannot reach %s at %s: %s", status_process(r, from).text,
             status_process(r, to).text, route(r, from, to).text, cause);
}

void links_on_down(run *r, uint32_t process, wire_reader *in) {
    uint32_t link = wire_get_below(in, plan_link_count(&r->plan, process));
    uint64_t generation = wire_get(in), now_ms = uv_now(&r->loop);
    bool had_opened = wire_get(in);
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    if (in->failed) return;
    uint32_t end = dialing_end(&r->plan, r->plan.first_end[process] + link);
    link_state *l = &r->links[end];
    if (generation != l->generation || l->retry_queued) return;
    if (had_opened || !l->failing || l->failed_step != r->barrier.step) {
        l->failing = true;
        l->failed_step = r->barrier.step;
        l->failing_since_ms = now_ms;
        dial(r, end);
    } else if (now_ms - l->failing_since_ms < r->options->cluster.host_timeout_ms / 2) {
        queue_retry(r, end);
    } else {
        give_up(r, end, cause.text);
    }
}

static void order_reset(run *r, uint32_t process, uint32_t peer) {
    wire_begin(&r->frame, FRAME_SEVER);
    wire_put(&r->frame, plan_link_to(&r->plan, process, peer));
    hosts_relay(r, process);
}

/* A plain reset is left for the other end to find out. In a partition neither end may send. */
void links_sever(run *r, uint32_t process, uint32_t peer, uint64_t ms) {
    uint32_t end = r->plan.first_end[process] + plan_link_to(&r->plan, process, peer);
    link_state *l = &r->links[dialing_end(&r->plan, end)];
    if (uv_now(&r->loop) + ms > l->severed_until_ms) l->severed_until_ms = uv_now(&r->loop) + ms;
    order_reset(r, process, peer);
    if (ms) order_reset(r, peer, process);
}

/* A link that has to wait longer is queued again, no further back than it was. */
void links_retry(run *r) {
    size_t count = r->retry_count;
    r->retry_count = 0;
    for (size_t i = 0; i < count; i++) {
        r->links[r->retries[i]].retry_queued = false;
        dial(r, r->retries[i]);
    }
}
