#include "agent/children.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "frames.h"
#include "support/memory.h"

enum { STARTS_PER_TURN = 16, FRAMES_PER_WRITE = 64 };

typedef struct child {
    child_set *set;
    uint32_t index;
    channel *channel; /* NULL unless the process runs. */
    pid_t pid;
    bool wanted;  /* The process has yet to be started. */
    bool awaited; /* The process was released, and has not sent FRAME_DONE yet. */
} child;

void children_flush(child_set *children) {
    uv_prepare_stop(&children->flusher);
    if (children->relay.size) children->send(children->context, buffer_view(&children->relay));
    buffer_clear(&children->relay);
}

static void on_flush(uv_prepare_t *flusher) { children_flush(flusher->data); }

static void set_awaited(child *c, bool awaited) {
    c->set->awaited += (uint32_t)(awaited - c->awaited);
    c->awaited = awaited;
}

static uint64_t type_of(bytes frame) {
    wire_reader in = wire_read(frame);
    return wire_get(&in);
}

static void relay_up(child *c, bytes frame) {
    child_set *children = c->set;
    if (children->relay.size == 0) wire_begin(&children->relay, FRAME_RELAY);
    wire_put(&children->relay, c->index);
    wire_put_bytes(&children->relay, frame);
    if (type_of(frame) == FRAME_DONE)
        set_awaited(c, false);
    else
        uv_prepare_start(&children->flusher, on_flush);
    if (children->relay.size >= BATCH_BYTES ||
        (type_of(frame) == FRAME_DONE && children->awaited == 0))
        children_flush(children);
}

/* Frames that follow each other to one child go in one write, which wakes it once. */
typedef struct {
    child *to;
    bytes frames[FRAMES_PER_WRITE];
    size_t count;
} bundle;

static void send_bundle(bundle *b) {
    if (b->to && b->count) channel_send_all(b->to->channel, b->frames, b->count);
    b->count = 0;
}

void children_relay_down(child_set *children, wire_reader *in) {
    bundle b = {0};
    while (wire_more(in)) {
        uint32_t index = wire_get_below(in, children->count);
        bytes frame = wire_get_bytes(in);
        if (in->failed || !children->items[index]->channel) continue;
        child *c = children->items[index];
        if (type_of(frame) == FRAME_RELEASE) set_awaited(c, true);
        if (c != b.to || b.count == FRAMES_PER_WRITE) send_bundle(&b);
        b.to = c;
        b.frames[b.count++] = frame;
    }
    send_bundle(&b);
}

static void on_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) relay_up(channel_owner(ch), in.rest);
}

/* Tells the coordinator that the run cannot go on. */
static void report_error(child_set *children, const error *err) {
    buffer frame = {0};
    wire_begin(&frame, FRAME_HOST_ERROR);
    wire_put_text(&frame, err->text);
    children->send(children->context, buffer_view(&frame));
    buffer_free(&frame);
}

static void report_exit(const child *c, int status) {
    buffer frame = {0};
    wire_begin(&frame, FRAME_EXITED);
    wire_put(&frame, c->index);
    wire_put(&frame, WIFEXITED(status) ? (uint64_t)WEXITSTATUS(status) : 0);
    wire_put(&frame, WIFSIGNALED(status) ? (uint64_t)WTERMSIG(status) : 0);
    c->set->send(c->set->context, buffer_view(&frame));
    buffer_free(&frame);
}

static void on_failed(channel *ch, const char *cause) {
    (void)cause;
    child *c = channel_owner(ch);
    child_set *children = c->set;
    int status = 0;
    error err;
    c->channel = NULL;
    set_awaited(c, false);
    children_flush(children);
    if (spawner_reap(children->spawner, c->pid, &status, &err))
        report_exit(c, status);
    else
        report_error(children, &err);
}

/* Behind NAT, or beside a coordinator that it reached by loopback, a host cannot know the address
 * at which others arrive, so its processes listen on every address. In a run on one machine, each
 * process has a loopback address of its own, so that they do not compete for ports. */
static process_place place_of(const child *c) {
    const agent_options *options = c->set->options;
    process_place place = {c->set->host_address, options->allows_exec,
                           (uint16_t)options->first_port, (uint16_t)options->last_port};
    address *at = &place.listen_at;
    if (options->advertised.any.sa_family || (c->set->exposed && address_is_loopback(at)))
        *at = address_everywhere();
    else if (address_is_ipv4_loopback(at))
        at->v4.sin_addr.s_addr = htonl(0x7f010001 + c->index);
    address_set_port(at, (uint16_t)(place.first_port ? place.first_port + c->index : 0));
    return place;
}

static bool collect(child *c, error *err) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    int fd = -1;
    if (!spawner_collect(c->set->spawner, &c->pid, &fd, err)) return false;
    c->channel = channel_open_pair(c->set->loop, fd, &events, c);
    return true;
}

/* A few at a time, so that the agent keeps listening while thousands start. */
static void on_start_turn(uv_idle_t *starter) {
    child_set *children = starter->data;
    child *ordered[STARTS_PER_TURN];
    size_t count = 0;
    while (count < STARTS_PER_TURN && children->next_wanted < children->count) {
        child *c = children->items[children->next_wanted++];
        if (!c->wanted) continue;
        process_place place = place_of(c);
        spawner_order(children->spawner, &place);
        c->wanted = false;
        ordered[count++] = c;
    }
    for (size_t i = 0; i < count; i++) {
        error err;
        if (collect(ordered[i], &err)) continue;
        report_error(children, &err);
        children->next_wanted = children->count;
    }
    if (children->next_wanted == children->count) uv_idle_stop(starter);
}

void children_spawn(child_set *children, wire_reader *in, const address *host_address) {
    children->host_address = *host_address;
    uint32_t count = wire_get_u32(in);
    children->exposed = wire_get(in);
    if (in->failed) return;
    children->items =
        memory_resize(children->items, (size_t)children->count + count, sizeof(child *));
    for (; count > 0; count--) {
        child *c = memory_zeroed(1, sizeof *c);
        *c = (child){children, children->count, .wanted = true};
        children->items[children->count++] = c;
    }
    uv_idle_start(&children->starter, on_start_turn);
}

void children_restart(child_set *children, wire_reader *in) {
    uint32_t index = wire_get_below(in, children->count);
    if (in->failed || children->items[index]->channel) return;
    children->items[index]->wanted = true;
    if (index < children->next_wanted) children->next_wanted = index;
    uv_idle_start(&children->starter, on_start_turn);
}

/* A child that still has its channel has not been reaped, so the pid is its own. */
void children_signal(child_set *children, wire_reader *in) {
    static const int numbers[] = {[SIGNAL_KILL] = SIGKILL,
                                  [SIGNAL_STOP] = SIGSTOP,
                                  [SIGNAL_CONTINUE] = SIGCONT,
                                  [SIGNAL_ASK] = SIGURG};
    uint32_t index = wire_get_below(in, children->count),
             kind = wire_get_below(in, COUNT_OF(numbers));
    if (!in->failed && children->items[index]->channel)
        kill(children->items[index]->pid, numbers[kind]);
}

void children_init(child_set *children, uv_loop_t *loop, const agent_options *options, spawner *s,
                   frame_sender *send, void *context) {
    *children = (child_set){
        .loop = loop, .options = options, .spawner = s, .send = send, .context = context};
    uv_idle_init(loop, &children->starter);
    uv_prepare_init(loop, &children->flusher);
    children->starter.data = children->flusher.data = children;
}

void children_close(child_set *children) {
    for (uint32_t i = 0; i < children->count; i++) {
        channel_close(children->items[i]->channel);
        if (children->items[i]->pid > 0) spawner_reap_orphan(children->items[i]->pid);
        free(children->items[i]);
    }
    free(children->items);
    buffer_free(&children->relay);
}
