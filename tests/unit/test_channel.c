/* The encrypted channel against a hand-driven peer on loopback, which knows the key or does not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>
#include <unistd.h>

#include "frames.h"
#include "listener.h"
#include "support/system.h"

static struct {
    uv_loop_t loop;
    listener listener;
    address address;
    credentials credentials;
    channel *accepted;
    int accepts, frames;
    error cause;
} server;

typedef struct {
    int fd;
    handshake handshake;
    cipher cipher;
    error err;
} peer;

static void on_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) server.frames++;
}

static void on_failed(channel *ch, const char *cause) {
    (void)ch;
    server.accepted = NULL;
    error_set(&server.cause, "%s", cause);
}

static const credentials *find(listener *l, uint32_t claim) {
    (void)l;
    return claim == 7 ? &server.credentials : NULL;
}

static void on_accepted(listener *l, channel *ch, uint32_t claim, wire_reader *first) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    (void)l, (void)claim, (void)first;
    channel_adopt(ch, &events, NULL);
    server.accepted = ch;
    server.accepts++;
    on_readable(ch);
}

static int start(void **state) {
    static const listener_events events = {.find_credentials = find, .on_accepted = on_accepted};
    (void)state;
    memset(&server, 0, sizeof server);
    assert_true(system_prepare(&server.cause));
    server.credentials = (credentials){key_generate(), true};
    uv_loop_init(&server.loop);
    address_parse("127.0.0.1:0", &server.address);
    int fd = listener_bind(&server.address);
    return listener_start(&server.listener, &server.loop, fd, 4, &events, &server.cause) ? 0 : -1;
}

static int finish(void **state) {
    (void)state;
    channel_close(server.accepted);
    listener_close(&server.listener);
    system_close_loop(&server.loop);
    return 0;
}

static void turn(void) {
    for (int i = 0; i < 8; i++) {
        uv_run(&server.loop, UV_RUN_NOWAIT);
        usleep(500);
    }
}

static void put(const peer *p, const void *data, size_t size) {
    assert_int_equal(write(p->fd, data, size), size);
    turn();
}

static peer connect_peer(void) {
    peer p = {.fd = socket(AF_INET, SOCK_STREAM, 0)};
    setsockopt(p.fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert_int_equal(connect(p.fd, &server.address.any, address_size(&server.address)), 0);
    return p;
}

static bool greet(peer *p) {
    uint8_t answer[HELLO_BYTES];
    put(p, p->handshake.hello, HELLO_BYTES);
    assert_int_equal(recv(p->fd, answer, sizeof answer, MSG_DONTWAIT), HELLO_BYTES);
    return handshake_finish(&p->handshake, answer, &p->cipher, &p->err);
}

static peer greeted_peer(void) {
    peer p = connect_peer();
    handshake_begin(&p.handshake, &server.credentials, 7);
    assert_true(greet(&p));
    return p;
}

static buffer seal(peer *p, size_t size) {
    static const uint8_t body[2048] = "a known payload";
    buffer out = {0};
    cipher_seal(&p->cipher, (bytes){body, size}, &out);
    return out;
}

static void send_frame(peer *p, size_t size) {
    buffer out = seal(p, size);
    put(p, out.data, out.size);
    buffer_free(&out);
}

static void assert_dropped(const peer *p) {
    char byte = 0;
    errno = 0;
    assert_true(recv(p->fd, &byte, 1, MSG_DONTWAIT) <= 0 && errno != EAGAIN);
    close(p->fd);
}

static void frames_arrive_whole_and_never_in_clear(void **state) {
    (void)state;
    peer p = greeted_peer();
    assert_int_equal(server.accepts, 0);
    send_frame(&p, 16);
    assert_int_equal(server.accepts, 1);
    buffer out = seal(&p, 2048);
    assert_null(memmem(out.data, out.size, "known", 5));
    put(&p, out.data, out.size - 1);
    assert_int_equal(server.frames, 0);
    put(&p, out.data + out.size - 1, 1);
    assert_int_equal(server.frames, 1);
    buffer_free(&out);
    close(p.fd);
}

static void a_wrong_key_or_claim_is_refused(void **state) {
    (void)state;
    for (int wrong_claim = 0; wrong_claim < 2; wrong_claim++) {
        peer p = connect_peer();
        credentials other = {key_generate(), true};
        handshake_begin(&p.handshake, wrong_claim ? &server.credentials : &other, 7 + wrong_claim);
        assert_false(greet(&p));
        assert_non_null(strstr(p.err.text, "wrong key"));
        assert_dropped(&p);
    }
}

static void another_version_is_named(void **state) {
    (void)state;
    handshake dialer, acceptor;
    cipher unused;
    error err;
    handshake_begin(&dialer, &server.credentials, 7);
    dialer.hello[7] = 99;
    assert_false(handshake_answer(&acceptor, &server.credentials, dialer.hello, &unused, &err));
    assert_non_null(strstr(err.text, "version 99"));
}

static void a_replayed_connection_is_refused(void **state) {
    (void)state;
    peer original = greeted_peer(), copy = connect_peer();
    uint8_t answer[HELLO_BYTES];
    buffer first = seal(&original, 16);
    put(&original, first.data, first.size);
    put(&copy, original.handshake.hello, HELLO_BYTES);
    assert_int_equal(recv(copy.fd, answer, sizeof answer, MSG_DONTWAIT), HELLO_BYTES);
    put(&copy, first.data, first.size);
    assert_dropped(&copy);
    assert_int_equal(server.accepts, 1);
    assert_non_null(server.accepted);
    put(&original, first.data, first.size);
    assert_int_equal(server.frames, 0);
    assert_dropped(&original);
    buffer_free(&first);
}

static peer one_way_peer(const credentials *c) {
    peer p = connect_peer();
    handshake_one_way(&p.handshake, c, 7, &p.cipher);
    put(&p, p.handshake.hello, HELLO_BYTES);
    return p;
}

static void a_one_way_hello_gets_no_answer_and_opens_both_directions(void **state) {
    (void)state;
    server.credentials.exchange = false;
    peer p = one_way_peer(&server.credentials);
    send_frame(&p, 16);
    assert_int_equal(server.accepts, 1);
    uint8_t reply[HELLO_BYTES];
    channel_send(server.accepted, (bytes){(const uint8_t *)"back", 4});
    assert_int_equal(recv(p.fd, reply, sizeof reply, 0),
                     CIPHER_HEADER_BYTES + 4 + CIPHER_TAG_BYTES);
    assert_true(cipher_open_body(&p.cipher, reply + CIPHER_HEADER_BYTES, 4));
    assert_memory_equal(reply + CIPHER_HEADER_BYTES, "back", 4);
    assert_memory_not_equal(p.cipher.in.body_key, p.cipher.out.body_key, KEY_BYTES);
    close(p.fd);
}

static void a_one_way_hello_is_refused_for_a_wrong_or_long_lived_key(void **state) {
    (void)state;
    for (int long_lived = 0; long_lived < 2; long_lived++) {
        uint8_t answer[HELLO_BYTES];
        server.credentials.exchange = long_lived;
        peer p =
            one_way_peer(&(credentials){long_lived ? server.credentials.shared : key_generate()});
        assert_int_equal(recv(p.fd, answer, sizeof answer, MSG_DONTWAIT), HELLO_BYTES);
        assert_dropped(&p);
    }
}

static void any_changed_byte_is_noticed_at_once(void **state) {
    (void)state;
    for (size_t at = 0; at < CIPHER_HEADER_BYTES + 4 + CIPHER_TAG_BYTES; at++) {
        peer p = greeted_peer();
        send_frame(&p, 1);
        buffer out = seal(&p, 4);
        out.data[at] ^= 1;
        put(&p, out.data, out.size);
        assert_non_null(strstr(server.cause.text, "authentication"));
        assert_dropped(&p);
        buffer_free(&out);
    }
    assert_int_equal(server.frames, 0);
}

static void a_stranger_gets_only_a_small_frame(void **state) {
    (void)state;
    peer p = greeted_peer();
    send_frame(&p, 2048);
    assert_int_equal(server.accepts, 0);
    assert_dropped(&p);
}

static void the_oldest_stranger_makes_room(void **state) {
    (void)state;
    peer idle[4];
    for (int i = 0; i < 4; i++) idle[i] = connect_peer();
    peer p = greeted_peer();
    send_frame(&p, 1);
    assert_int_equal(server.accepts, 1);
    assert_dropped(&idle[0]);
    for (int i = 1; i < 4; i++) close(idle[i].fd);
    close(p.fd);
}

static void an_oversized_frame_is_refused_at_its_header(void **state) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    (void)state;
    int pair[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, pair), 0);
    server.accepted = channel_open_pair(&server.loop, pair[0], &events, NULL);
    peer p = {.fd = pair[1]};
    put(&p, &(uint32_t){MAX_FRAME_BYTES + 1}, sizeof(uint32_t));
    assert_non_null(strstr(server.cause.text, "size limit"));
    assert_dropped(&p);
}

#define WITH_SERVER(test) cmocka_unit_test_setup_teardown(test, start, finish)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_SERVER(frames_arrive_whole_and_never_in_clear),
        WITH_SERVER(a_wrong_key_or_claim_is_refused),
        WITH_SERVER(another_version_is_named),
        WITH_SERVER(a_replayed_connection_is_refused),
        WITH_SERVER(a_one_way_hello_gets_no_answer_and_opens_both_directions),
        WITH_SERVER(a_one_way_hello_is_refused_for_a_wrong_or_long_lived_key),
        WITH_SERVER(any_changed_byte_is_noticed_at_once),
        WITH_SERVER(a_stranger_gets_only_a_small_frame),
        WITH_SERVER(the_oldest_stranger_makes_room),
        WITH_SERVER(an_oversized_frame_is_refused_at_its_header),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
