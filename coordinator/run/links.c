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

static void dial(run *r, uint32_t end) {
    uint32_t from = process_at(&r->plan, end), to = r->plan.ends[end].peer;
    if (r->processes[from].stage == PROCESS_STARTING || r->processes[to].stage == PROCESS_STARTING)
        return;
    wire_begin(&r->frame, FRAME_DIAL);
    wire_put(&r->frame, end - r->plan.first_end[from]);
    wire_put(&r->frame, ++r->links[end].generation);
    wire_put_text(&r->frame, route(r, from, to).text);
    hosts_relay(r, from);
}

void links_connect(run *r, uint32_t process) {
    for (uint32_t end = r->plan.first_end[process]; end < r->plan.first_end[process + 1]; end++)
        dial(r, dialing_end(&r->plan, end));
}

static void give_up(run *r, uint32_t end, const char *cause) {
    uint32_t from = process_at(&r->plan, end), to = r->plan.ends[end].peer;
    run_fail(r, "%s cannot reach %s at %s: %s", status_process(r, from).text,
             status_process(r, to).text, route(r, from, to).text, cause);
}

static void queue_retry(run *r, uint32_t end) {
    r->retries = memory_grow(r->retries, &r->retry_capacity, r->retry_count + 1, sizeof end);
    r->retries[r->retry_count++] = end;
    r->links[end].retry_queued = true;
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

void links_retry(run *r) {
    for (size_t i = 0; i < r->retry_count; i++) {
        r->links[r->retries[i]].retry_queued = false;
        dial(r, r->retries[i]);
    }
    r->retry_count = 0;
}
