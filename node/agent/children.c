/* The agent's vertex processes: starting them, relaying their frames, and reporting their deaths.
 *
 * The barrier is gathered here. FRAME_DONE is held until every released process has sent one, so
 * the coordinator gets one frame per host and round. The agent's tick sends what is held, so that
 * the coordinator can name a process that is stuck. */
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "agent/state.h"
#include "support/memory.h"

enum { STARTS_PER_TURN = 16 };

static uint32_t index_of(const child *c) { return (uint32_t)(c - c->agent->children); }

void children_flush(agent *a) {
    uv_prepare_stop(&a->flusher);
    if (a->relay.size) channel_send(a->coordinator, buffer_view(&a->relay));
    buffer_clear(&a->relay);
}

static void on_flush(uv_prepare_t *flusher) {
    agent *a = flusher->data;
    if (!a->stopped) children_flush(a);
}

static void set_awaited(child *c, bool awaited) {
    c->agent->awaited += (uint32_t)(awaited - c->awaited);
    c->awaited = awaited;
}

static uint64_t type_of(bytes frame) {
    wire_reader in = wire_read(frame);
    return wire_get(&in);
}

static void relay_up(child *c, bytes frame) {
    agent *a = c->agent;
    if (a->relay.size == 0) wire_begin(&a->relay, FRAME_RELAY);
    wire_put(&a->relay, index_of(c));
    wire_put_bytes(&a->relay, frame);
    if (type_of(frame) == FRAME_DONE)
        set_awaited(c, false);
    else
        uv_prepare_start(&a->flusher, on_flush);
    if (a->relay.size >= BATCH_BYTES || (type_of(frame) == FRAME_DONE && a->awaited == 0))
        children_flush(a);
}

void children_relay_down(agent *a, wire_reader *in) {
    while (wire_more(in)) {
        uint32_t index = wire_get_below(in, a->child_count);
        bytes frame = wire_get_bytes(in);
        if (in->failed || !a->children[index].channel) continue;
        if (type_of(frame) == FRAME_RELEASE) set_awaited(&a->children[index], true);
        channel_send(a->children[index].channel, frame);
    }
}

static void on_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) relay_up(channel_owner(ch), in.rest);
}

static void on_failed(channel *ch, const char *cause) {
    (void)cause;
    child *c = channel_owner(ch);
    agent *a = c->agent;
    int status = 0;
    error err;
    c->channel = NULL;
    if (a->stopped) return;
    set_awaited(c, false);
    children_flush(a);
    if (!spawner_reap(&a->spawner, c->pid, &status, &err)) {
        agent_report(a, &err);
        return;
    }
    wire_begin(&a->frame, FRAME_EXITED);
    wire_put(&a->frame, index_of(c));
    wire_put(&a->frame, WIFEXITED(status) ? (uint64_t)WEXITSTATUS(status) : 0);
    wire_put(&a->frame, WIFSIGNALED(status) ? (uint64_t)WTERMSIG(status) : 0);
    channel_send(a->coordinator, buffer_view(&a->frame));
}

/* Behind NAT, or beside a coordinator that it reached by loopback, a host cannot know the address
 * at which others arrive. On loopback each process has an address of its own, and so all the
 * ports. */
static process_place place_of(const child *c) {
    const agent_options *options = &c->agent->options;
    process_place place = {channel_local_address(c->agent->coordinator), options->allows_exec,
                           (uint16_t)options->first_port, (uint16_t)options->last_port};
    address *at = &place.listen_at;
    if (options->advertised.any.sa_family || (c->agent->exposed && address_is_loopback(at)))
        *at = address_everywhere();
    else if (address_is_ipv4_loopback(at))
        at->v4.sin_addr.s_addr = htonl(0x7f010001 + index_of(c));
    address_set_port(at, (uint16_t)(place.first_port ? place.first_port + index_of(c) : 0));
    return place;
}

static bool start(child *c, error *err) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    process_place place = place_of(c);
    int fd = -1;
    c->wanted = false;
    if (!spawner_start(&c->agent->spawner, &place, &c->pid, &fd, err)) return false;
    c->channel = channel_open_pair(&c->agent->loop, fd, &events, c);
    return true;
}

/* A few at a time, so that the agent keeps listening while thousands start. */
static void on_start_turn(uv_idle_t *starter) {
    agent *a = starter->data;
    error err;
    for (int started = 0; started < STARTS_PER_TURN && a->next_wanted < a->child_count;) {
        child *c = &a->children[a->next_wanted++];
        if (!c->wanted) continue;
        started++;
        if (start(c, &err)) continue;
        agent_report(a, &err);
        a->next_wanted = a->child_count;
    }
    if (a->next_wanted == a->child_count) uv_idle_stop(starter);
}

void children_spawn(agent *a, wire_reader *in) {
    uint32_t count = wire_get_u32(in);
    a->exposed = wire_get(in);
    if (a->children) wire_fail(in);
    if (in->failed) return;
    a->children = memory_zeroed(count, sizeof *a->children);
    a->child_count = count;
    for (uint32_t i = 0; i < count; i++) a->children[i] = (child){.agent = a, .wanted = true};
    uv_idle_start(&a->starter, on_start_turn);
}

void children_restart(agent *a, wire_reader *in) {
    uint32_t index = wire_get_below(in, a->child_count);
    if (in->failed || a->children[index].channel) return;
    a->children[index].wanted = true;
    if (index < a->next_wanted) a->next_wanted = index;
    uv_idle_start(&a->starter, on_start_turn);
}

/* A child that still has its channel has not been reaped, so the pid is its own. */
void children_signal(agent *a, wire_reader *in) {
    static const int numbers[] = {[SIGNAL_KILL] = SIGKILL,
                                  [SIGNAL_STOP] = SIGSTOP,
                                  [SIGNAL_CONTINUE] = SIGCONT,
                                  [SIGNAL_ASK] = SIGURG};
    uint32_t index = wire_get_below(in, a->child_count),
             kind = wire_get_below(in, COUNT_OF(numbers));
    if (!in->failed && a->children[index].channel) kill(a->children[index].pid, numbers[kind]);
}

void children_init(agent *a) {
    uv_idle_init(&a->loop, &a->starter);
    uv_prepare_init(&a->loop, &a->flusher);
    a->starter.data = a->flusher.data = a;
}

void children_close(agent *a) {
    spawner_close(&a->spawner);
    for (uint32_t i = 0; i < a->child_count; i++) channel_close(a->children[i].channel);
    free(a->children);
    buffer_free(&a->relay);
}
