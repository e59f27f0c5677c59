/* A listening socket that hands over only connections that have proved their key.
 *
 * The proof is the first frame, since a hello alone could be a replay. After a one-way hello that
 * frame could be one too, which the owner has to rule out. Until then a connection is a
 * stranger: it has a small buffer and a deadline, and the oldest one goes when there are many. */
#pragma once

#include "channel.h"

enum { STRANGER_DEADLINE_MS = 8000 };

typedef struct listener listener;

typedef struct {
    const credentials *(*find_credentials)(listener *l, uint32_t claim);
    /* The callee adopts or closes the channel. */
    void (*on_accepted)(listener *l, channel *ch, uint32_t claim, wire_reader *first_frame);
    /* Optional: a stranger was turned away. */
    void (*on_refused)(listener *l, const address *from, const char *cause);
} listener_events;

struct listener {
    const listener_events *events;
    size_t max_strangers, stranger_count;
    struct stranger *oldest, *newest;
    uv_tcp_t tcp;
    uv_timer_t deadline;
};

/* Returns a listening socket, or a negative libuv error. Port 0 in `*at` becomes the real port.
 * Connections wait in the kernel until listener_start. */
int listener_bind(address *at);
bool listener_start(listener *l, uv_loop_t *loop, int fd, size_t max_strangers,
                    const listener_events *events, error *err);
/* Does nothing to a zeroed or closed listener. */
void listener_close(listener *l);
