/* Takes the input as a hello, as a sealed frame, and as a stream of frames whose fields are
 * read. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "channel.h"
#include "support/system.h"

static void read_fields(wire_reader in) {
    char text[16];
    while (wire_more(&in)) {
        uint64_t kind = wire_get(&in) % 6;
        if (kind == 0) wire_get_below(&in, 100);
        if (kind == 1) wire_get_count(&in);
        if (kind == 2) read_fields(wire_read(wire_get_bytes(&in)));
        if (kind == 3) wire_get_text(&in, text, sizeof text);
        if (kind == 4) free(wire_get_string(&in));
    }
}

static void on_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) read_fields(in);
}

static void on_failed(channel *ch, const char *cause) { (void)ch, (void)cause; }

static void stream(const uint8_t *data, size_t size) {
    static const channel_events events = {.on_readable = on_readable, .on_failed = on_failed};
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, pair) != 0 || write(pair[1], data, size) < 0) abort();
    close(pair[1]);
    channel_open_pair(uv_default_loop(), pair[0], &events, NULL);
    uv_run(uv_default_loop(), UV_RUN_DEFAULT);
}

/* Nothing that was made without the key may pass. */
static void forge(const uint8_t *data, size_t size) {
    credentials secret = {key_generate()};
    handshake dialer, acceptor;
    cipher c;
    error err;
    size_t body_bytes = 0;
    if (size < HELLO_BYTES) return;
    handshake_begin(&dialer, &secret, 0);
    if (handshake_answer(&acceptor, &secret, data, &c, &err) ||
        handshake_finish(&dialer, data, &c, &err) ||
        !handshake_answer(&acceptor, &secret, dialer.hello, &c, &err))
        abort();
    uint8_t *copy = memcpy(malloc(size), data, size);
    cipher_open_header(&c, data, &body_bytes);
    if (cipher_open_body(&c, copy, size - CIPHER_TAG_BYTES)) abort();
    free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool prepared;
    if (!prepared) prepared = system_prepare(&(error){""});
    read_fields(wire_read((bytes){data, size}));
    stream(data, size);
    forge(data, size);
    return 0;
}
