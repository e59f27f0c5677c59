#include "channel.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frames.h"
#include "support/memory.h"

enum { LEAST_READ_BYTES = 128, MOST_READ_BYTES = 64 << 10, STRANGER_FRAME_BYTES = 1024 };

typedef enum { DIALING, ACCEPTING, OPEN, DEAD } channel_state;

struct channel {
    channel_state state;
    int fd; /* libuv owns it, and uses it only for what cannot be done at once. */
    bool encrypted, watched, refused, stall_limited;
    size_t max_frame_bytes;
    buffer input;
    size_t consumed;   /* Bytes at the front of `input` that were handed out. */
    size_t read_bytes; /* How much room the next read gets. */
    cipher cipher;
    const channel_events *events;
    void *owner;
    handshake *handshake; /* Only while DIALING. */
    char *cause;
    address peer;
    union {
        uv_handle_t handle;
        uv_stream_t stream;
        uv_tcp_t tcp;
        uv_pipe_t pipe;
    } uv;
};

/* ---- Ending ---- */

static void on_closed(uv_handle_t *handle) {
    channel *ch = handle->data;
    if (ch->events) ch->events->on_failed(ch, ch->cause);
    buffer_free(&ch->input);
    free(ch->handshake);
    free(ch->cause);
    free(ch);
}

void channel_fail(channel *ch, const char *cause) {
    if (ch->state == DEAD) return;
    ch->state = DEAD;
    ch->cause = memory_format("%s", cause);
    uv_close(&ch->uv.handle, on_closed);
}

void channel_close(channel *ch) {
    if (!ch) return;
    ch->events = NULL;
    channel_fail(ch, "");
}

/* Fails the channel if a libuv status says so, and tells whether all is well. */
static bool check(channel *ch, ssize_t status) {
    if (status < 0)
        channel_fail(ch, status == UV_EOF ? "connection closed" : uv_strerror((int)status));
    return status >= 0;
}

/* ---- Writing ---- */

typedef struct {
    uv_write_t request;
    char data[];
} queued_write;

static void on_written(uv_write_t *request, int status) {
    channel *ch = request->handle->data;
    free(request);
    if (check(ch, status) && ch->state == OPEN && !channel_queued_bytes(ch) &&
        ch->events->on_drained)
        ch->events->on_drained(ch);
}

/* The bytes that send or recv moved, or a negative libuv error. Having to wait is none. */
static ssize_t moved_bytes(ssize_t result) {
    if (result >= 0) return result;
    return errno == EAGAIN || errno == EINTR ? 0 : uv_translate_sys_error(errno);
}

static void write_bytes(channel *ch, uint8_t *data, size_t size) {
    ssize_t sent = channel_queued_bytes(ch) ? 0 : moved_bytes(send(ch->fd, data, size, 0));
    if (!check(ch, sent) || (size_t)sent == size) return;
    size -= (size_t)sent;
    queued_write *w = memory_resize(NULL, sizeof *w + size, 1);
    memcpy(w->data, data + sent, size);
    if (!check(ch,
               uv_write(&w->request, &ch->uv.stream, &(uv_buf_t){w->data, size}, 1, on_written)))
        free(w);
}

static void send_frames(channel *ch, const bytes *frames, size_t count,
                        const uint64_t *corruption) {
    static buffer out; /* Only one thread sends, and write_bytes keeps nothing. */
    if (ch->state == DEAD) return;
    assert(ch->state == OPEN);
    for (const bytes *frame = frames; frame < frames + count; frame++) {
        if (ch->encrypted) {
            cipher_seal(&ch->cipher, *frame, &out);
        } else {
            buffer_append(&out, &(uint32_t){(uint32_t)frame->size}, sizeof(uint32_t));
            buffer_append(&out, frame->data, frame->size);
        }
    }
    if (corruption) out.data[*corruption % out.size] ^= 0x55;
    write_bytes(ch, out.data, out.size);
    buffer_clear(&out);
}

void channel_send(channel *ch, bytes frame) { send_frames(ch, &frame, 1, NULL); }

void channel_send_all(channel *ch, const bytes *frames, size_t count) {
    send_frames(ch, frames, count, NULL);
}

void channel_send_corrupted(channel *ch, bytes frame, uint64_t random_offset) {
    send_frames(ch, &frame, 1, &random_offset);
}

size_t channel_queued_bytes(const channel *ch) { return ch->uv.stream.write_queue_size; }

/* ---- Reading ---- */

static void take_hello(channel *ch) {
    const uint8_t *hello = ch->input.data;
    bool dialer = ch->state == DIALING, agreed = false;
    error err;
    if (dialer) {
        agreed = handshake_finish(ch->handshake, hello, &ch->cipher, &err);
        free(ch->handshake);
        ch->handshake = NULL;
    } else {
        handshake h;
        const credentials *c = ch->events->find_credentials(ch, handshake_claim(hello));
        agreed = handshake_answer(&h, c, hello, &ch->cipher, &err);
        if (!agreed || !handshake_is_one_way(hello)) write_bytes(ch, h.hello, HELLO_BYTES);
    }
    ch->consumed = HELLO_BYTES;
    ch->refused = !agreed;
    if (!agreed) channel_fail(ch, err.text);
    if (ch->state == DEAD) return;
    ch->state = OPEN;
    if (dialer) ch->events->on_open(ch);
}

static uv_buf_t input_room(channel *ch) {
    buffer_drop_front(&ch->input, ch->consumed);
    ch->consumed = 0;
    char *room = (char *)buffer_reserve(&ch->input, ch->read_bytes);
    return (uv_buf_t){room, ch->input.capacity - ch->input.size};
}

/* Takes the result of a read, and tells whether bytes came. */
static bool add_input(channel *ch, ssize_t size) {
    if (!check(ch, size) || size == 0) return false;
    ch->input.size += (size_t)size;
    if ((size_t)size >= ch->read_bytes && ch->read_bytes < MOST_READ_BYTES) ch->read_bytes *= 2;
    if (ch->state != OPEN && ch->input.size >= HELLO_BYTES) take_hello(ch);
    return true;
}

static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *room) {
    (void)suggested;
    *room = input_room(handle->data);
}

static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *room) {
    (void)room;
    channel *ch = stream->data;
    if (add_input(ch, size) && ch->state == OPEN && ch->input.size > ch->consumed)
        ch->events->on_readable(ch);
}

bool channel_fill(channel *ch) {
    if (ch->state == DEAD) return false;
    uv_buf_t room = input_room(ch);
    ssize_t size = recv(ch->fd, room.base, room.len, 0);
    return add_input(ch, size == 0 ? UV_EOF : moved_bytes(size));
}

void channel_watch(channel *ch, bool watched) {
    if (ch->state == DEAD || ch->watched == watched) return;
    ch->watched = watched;
    check(ch, watched ? uv_read_start(&ch->uv.stream, on_allocate, on_read)
                      : uv_read_stop(&ch->uv.stream));
}

static bool read_header(channel *ch, const uint8_t *header, size_t *body_bytes) {
    uint32_t plain = 0;
    memcpy(&plain, header, sizeof plain);
    *body_bytes = plain;
    if (ch->encrypted && !cipher_open_header(&ch->cipher, header, body_bytes))
        channel_fail(ch, "a frame's length failed authentication");
    else if (*body_bytes > ch->max_frame_bytes)
        channel_fail(ch, "a frame is over the size limit");
    return ch->state == OPEN;
}

bool channel_next(channel *ch, wire_reader *frame) {
    size_t header_bytes = ch->encrypted ? CIPHER_HEADER_BYTES : sizeof(uint32_t);
    size_t available = ch->input.size - ch->consumed, body_bytes = 0;
    if (ch->state != OPEN || available < header_bytes) return false;
    uint8_t *body = ch->input.data + ch->consumed + header_bytes;
    if (!read_header(ch, body - header_bytes, &body_bytes)) return false;
    size_t frame_bytes = header_bytes + body_bytes + (ch->encrypted ? CIPHER_TAG_BYTES : 0);
    if (available < frame_bytes) return false;
    if (ch->encrypted && !cipher_open_body(&ch->cipher, body, body_bytes)) {
        channel_fail(ch, "a frame failed authentication");
        return false;
    }
    ch->consumed += frame_bytes;
    *frame = wire_read((bytes){body, body_bytes});
    return true;
}

/* ---- Opening ---- */

static channel *create(uv_loop_t *loop, channel_state state, const channel_events *events,
                       void *owner) {
    channel *ch = memory_zeroed(1, sizeof *ch);
    ch->state = state;
    ch->encrypted = state != OPEN;
    ch->read_bytes = LEAST_READ_BYTES;
    channel_adopt(ch, events, owner);
    if (ch->encrypted)
        uv_tcp_init(loop, &ch->uv.tcp);
    else
        uv_pipe_init(loop, &ch->uv.pipe, 0);
    ch->uv.handle.data = ch;
    return ch;
}

static void set_option(int fd, int level, int name, int value) {
    setsockopt(fd, level, name, &value, sizeof value);
}

/* A closed connection is reset, which leaves no port in TIME_WAIT for the next run to miss. */
int channel_socket(const address *a) {
    int fd = socket(a->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) return uv_translate_sys_error(errno);
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1}, sizeof(struct linger));
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    return fd;
}

/* Does not wait for the connection. On loopback it is there at once, and elsewhere the first write
 * waits for it, or reports why it failed. */
static int start_connecting(channel *ch) {
    int fd = ch->fd = channel_socket(&ch->peer);
    if (fd < 0) return fd;
    set_option(fd, IPPROTO_TCP, TCP_QUICKACK, 0); /* Acknowledgements ride on the handshake. */
    int status = connect(fd, &ch->peer.any, address_size(&ch->peer)) == 0 || errno == EINPROGRESS
                     ? uv_tcp_open(&ch->uv.tcp, fd)
                     : uv_translate_sys_error(errno);
    if (status < 0) close(fd);
    return status;
}

channel *channel_dial(uv_loop_t *loop, const address *to, const credentials *c, uint32_t claim,
                      const channel_events *events, void *owner) {
    channel *ch = create(loop, DIALING, events, owner);
    ch->peer = *to;
    ch->handshake = memory_zeroed(1, sizeof *ch->handshake);
    handshake_begin(ch->handshake, c, claim);
    if (!check(ch, start_connecting(ch))) return ch;
    write_bytes(ch, ch->handshake->hello, HELLO_BYTES);
    channel_watch(ch, true);
    return ch;
}

channel *channel_dial_first(uv_loop_t *loop, const address *to, const credentials *c,
                            uint32_t claim, bytes frame, const channel_events *events,
                            void *owner) {
    channel *ch = create(loop, DIALING, events, owner);
    handshake h;
    buffer out = {0};
    ch->peer = *to;
    if (!check(ch, start_connecting(ch))) return ch;
    handshake_one_way(&h, c, claim, &ch->cipher);
    ch->state = OPEN;
    buffer_append(&out, h.hello, HELLO_BYTES);
    cipher_seal(&ch->cipher, frame, &out);
    write_bytes(ch, out.data, out.size);
    buffer_free(&out);
    return ch;
}

channel *channel_accept(uv_stream_t *server, const channel_events *events, void *owner) {
    channel *ch = create(server->loop, ACCEPTING, events, owner);
    ch->max_frame_bytes = STRANGER_FRAME_BYTES;
    if (!check(ch, uv_accept(server, &ch->uv.stream))) return ch;
    uv_fileno(&ch->uv.handle, &ch->fd);
    uv_tcp_getpeername(&ch->uv.tcp, &ch->peer.any, &(int){sizeof ch->peer});
    channel_watch(ch, true);
    return ch;
}

channel *channel_open_pair(uv_loop_t *loop, int fd, const channel_events *events, void *owner) {
    channel *ch = create(loop, OPEN, events, owner);
    ch->fd = fd;
    if (check(ch, uv_pipe_open(&ch->uv.pipe, fd))) channel_watch(ch, true);
    return ch;
}

void channel_adopt(channel *ch, const channel_events *events, void *owner) {
    ch->events = events;
    ch->owner = owner;
    ch->max_frame_bytes = MAX_FRAME_BYTES;
}

void channel_limit_stall(channel *ch, bool limited) {
    if (ch->state == DEAD || ch->stall_limited == limited) return;
    ch->stall_limited = limited;
    address peer = channel_peer_address(ch);
    if (!address_is_loopback(&peer))
        set_option(ch->fd, IPPROTO_TCP, TCP_USER_TIMEOUT, limited ? CHANNEL_STALL_MS : 0);
}

/* The kernel retransmits if data is on its way, and otherwise sends probes: keep-alives, or
 * questions about a full window. A live machine answers all of them, whatever its process does.
 * One unanswered probe proves nothing, since it may have just left. */
void channel_probe(channel *ch) {
    int fd = ch->fd;
    struct tcp_info info = {0};
    if (ch->state != OPEN) return;
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 2);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 2);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    if ((info.tcpi_retransmits > 0 || info.tcpi_probes > 1) &&
        info.tcpi_last_ack_recv >= CHANNEL_STALL_MS)
        check(ch, UV_ETIMEDOUT);
}

void *channel_owner(const channel *ch) { return ch->owner; }

address channel_local_address(const channel *ch) {
    address local = {0};
    uv_tcp_getsockname(&ch->uv.tcp, &local.any, &(int){sizeof local});
    return address_unmapped(&local);
}

address channel_peer_address(const channel *ch) { return address_unmapped(&ch->peer); }

bool channel_was_refused(const channel *ch) { return ch->refused; }
