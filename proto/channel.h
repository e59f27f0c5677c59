/* A stream of frames over libuv: encrypted TCP, or a socket pair between parent and child.
 *
 * The owner pulls frames with channel_next, so what it does not ask for stays in the kernel and
 * holds the sender back. A failure is never reported from inside a call: the channel goes dead,
 * calls on it do nothing, and `on_failed` comes from the loop, after which the channel is freed. */
#pragma once

#include <uv.h>

#include "address.h"
#include "cipher.h"
#include "wire.h"

typedef struct channel channel;

typedef struct {
    void (*on_open)(channel *ch);     /* Dialer only: the other side has proved its key. */
    void (*on_readable)(channel *ch); /* Bytes of frames came while it was watched. */
    void (*on_drained)(channel *ch);  /* Optional: queued bytes have all been written. */
    void (*on_failed)(channel *ch, const char *cause);
    /* Acceptor only: the credentials for the dialer's claim, or NULL. */
    const credentials *(*find_credentials)(channel *ch, uint32_t claim);
} channel_events;

/* Returns a TCP socket for the family of `a`, or a negative libuv error. It has the options that a
 * channel needs. If it listens, the connections that it accepts inherit them. */
int channel_socket(const address *a);

/* A new channel is watched. */
channel *channel_dial(uv_loop_t *loop, const address *to, const credentials *c, uint32_t claim,
                      const channel_events *events, void *owner);
channel *channel_accept(uv_stream_t *server, const channel_events *events, void *owner);
channel *channel_open_pair(uv_loop_t *loop, int fd, const channel_events *events, void *owner);
/* For the first connection under a key, and only for that; see cipher.h. It sends a one-way hello
 * together with `frame`. The channel is open at once, with no `on_open`, and is not watched. */
channel *channel_dial_first(uv_loop_t *loop, const address *to, const credentials *c,
                            uint32_t claim, bytes frame, const channel_events *events, void *owner);

/* Gives an accepted channel to its real owner, and lifts the small limit on its frames. */
void channel_adopt(channel *ch, const channel_events *events, void *owner);
/* A connection counts as dead once the other machine has answered nothing for this long. */
enum { CHANNEL_STALL_MS = 8000 };
/* Has the kernel apply that limit, or stop applying it. It is for opening a connection only: the
 * kernel would also reset one whose healthy receiver leaves a large message unread. */
void channel_limit_stall(channel *ch, bool limited);
/* Fails an open connection if it is dead. To be called every few seconds while waiting on it. */
void channel_probe(channel *ch);
void *channel_owner(const channel *ch);
address channel_local_address(const channel *ch);
address channel_peer_address(const channel *ch);
/* Whether the other side answered, but with another key, version or protocol. */
bool channel_was_refused(const channel *ch);

/* Never blocks. What the kernel does not take is queued, and the caller bounds that queue. */
void channel_send(channel *ch, bytes frame);
/* The same for several frames, in one write. */
void channel_send_all(channel *ch, const bytes *frames, size_t count);
/* As channel_send, but a byte of the sealed frame is changed. `random_offset` picks which. */
void channel_send_corrupted(channel *ch, bytes frame, uint64_t random_offset);
size_t channel_queued_bytes(const channel *ch);

/* The next whole frame among the bytes read so far. It is valid until the next call on `ch`. */
bool channel_next(channel *ch, wire_reader *frame);
/* Reads what the kernel holds now, without the loop. Tells whether there was anything. */
bool channel_fill(channel *ch);
/* Whether the loop reads bytes as they come. */
void channel_watch(channel *ch, bool watched);

void channel_fail(channel *ch, const char *cause);
/* Drops what is queued. No event follows. Accepts NULL. */
void channel_close(channel *ch);
