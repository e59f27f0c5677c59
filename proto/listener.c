#include "listener.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/memory.h"

typedef struct stranger {
    listener *listener;
    channel *channel;
    uint32_t claim;
    uint64_t deadline_ms;
    struct stranger *older, *newer;
} stranger;

static void forget(stranger *s) {
    listener *l = s->listener;
    *(s->older ? &s->older->newer : &l->oldest) = s->newer;
    *(s->newer ? &s->newer->older : &l->newest) = s->older;
    if (--l->stranger_count == 0) uv_timer_stop(&l->deadline);
    free(s);
}

static void turn_away(stranger *s) {
    channel_close(s->channel);
    forget(s);
}

static const credentials *find_credentials(channel *ch, uint32_t claim) {
    stranger *s = channel_owner(ch);
    s->claim = claim;
    return s->listener->events->find_credentials(s->listener, claim);
}

static void on_readable(channel *ch) {
    stranger *s = channel_owner(ch);
    wire_reader frame;
    if (!channel_next(ch, &frame)) return;
    listener *l = s->listener;
    uint32_t claim = s->claim;
    forget(s);
    l->events->on_accepted(l, ch, claim, &frame);
}

static void on_failed(channel *ch, const char *cause) {
    listener *l = ((stranger *)channel_owner(ch))->listener;
    address from = channel_peer_address(ch);
    forget(channel_owner(ch));
    if (channel_was_refused(ch) && l->events->on_refused) l->events->on_refused(l, &from, cause);
}

static void on_deadline(uv_timer_t *timer) {
    listener *l = timer->data;
    for (stranger *s = l->oldest, *next; s && s->deadline_ms <= uv_now(timer->loop); s = next) {
        next = s->newer;
        turn_away(s);
    }
}

static void on_connection(uv_stream_t *server, int status) {
    static const channel_events events = {
        .on_readable = on_readable, .on_failed = on_failed, .find_credentials = find_credentials};
    listener *l = server->data;
    if (status < 0) return;
    stranger *s = memory_zeroed(1, sizeof *s);
    *s = (stranger){.listener = l, .older = l->newest};
    s->deadline_ms = uv_now(server->loop) + STRANGER_DEADLINE_MS;
    s->channel = channel_accept(server, &events, s);
    *(l->newest ? &l->newest->newer : &l->oldest) = s;
    l->newest = s;
    if (l->stranger_count++ == 0) uv_timer_start(&l->deadline, on_deadline, 1000, 1000);
    /* The proof has often come with the connection, and then the loop never has to watch it. */
    if (channel_fill(s->channel)) on_readable(s->channel);
    if (l->stranger_count > l->max_strangers) turn_away(l->oldest);
}

int listener_bind(address *at) {
    int fd = channel_socket(at);
    if (fd < 0) return fd;
    if (address_port(at)) setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (at->any.sa_family == AF_INET6)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    if (bind(fd, &at->any, address_size(at)) == 0 && listen(fd, SOMAXCONN) == 0 &&
        getsockname(fd, &at->any, &(socklen_t){sizeof *at}) == 0)
        return fd;
    int status = uv_translate_sys_error(errno);
    close(fd);
    return status;
}

bool listener_start(listener *l, uv_loop_t *loop, int fd, size_t max_strangers,
                    const listener_events *events, error *err) {
    *l = (listener){.events = events, .max_strangers = max_strangers};
    uv_tcp_init(loop, &l->tcp);
    uv_timer_init(loop, &l->deadline);
    l->tcp.data = l->deadline.data = l;
    int status = uv_tcp_open(&l->tcp, fd);
    if (status == 0) status = uv_listen((uv_stream_t *)&l->tcp, SOMAXCONN, on_connection);
    /* An accepted connection inherits this, and acknowledges a hello with its answer. */
    setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, &(int){0}, sizeof(int));
    return status == 0 || error_set(err, "cannot accept connections: %s", uv_strerror(status));
}

void listener_close(listener *l) {
    if (!l->events) return;
    for (stranger *s = l->oldest, *next; s; s = next) {
        next = s->newer;
        turn_away(s);
    }
    l->events = NULL;
    uv_close((uv_handle_t *)&l->tcp, NULL);
    uv_close((uv_handle_t *)&l->deadline, NULL);
}
