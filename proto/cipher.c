#include "cipher.h"

#include <assert.h>
#include <endian.h>
#include <sodium.h>
#include <string.h>

#include "frames.h"

/* Offsets in a hello. The magic and the version stay where they are in every version. */
enum { AT_VERSION = 6, AT_CLAIM = 8, AT_FRESH = 12, AT_MAC = 44, MAC_BYTES = HELLO_BYTES - AT_MAC };
static const uint8_t magic[AT_VERSION] = {'C', 'L', 'E', 'A', 'V', 'E'};

static void put_u32(uint8_t *at, uint32_t value) { memcpy(at, &(uint32_t){htobe32(value)}, 4); }

static uint32_t get_u32(const uint8_t *at) {
    uint32_t value = 0;
    memcpy(&value, at, sizeof value);
    return be32toh(value);
}

/* Keyed BLAKE2b of a purpose byte and two strings. */
static void digest(uint8_t *out, size_t size, const key *k, uint8_t purpose, bytes a, bytes b) {
    crypto_generichash_state state;
    crypto_generichash_init(&state, k->bytes, KEY_BYTES, size);
    crypto_generichash_update(&state, &purpose, 1);
    crypto_generichash_update(&state, a.data, a.size);
    crypto_generichash_update(&state, b.data, b.size);
    crypto_generichash_final(&state, out, size);
}

/* `first` is the hello that this one answers, or NULL. */
static void hello_mac(uint8_t *mac, const key *k, const uint8_t *hello, const uint8_t *first) {
    digest(mac, MAC_BYTES, k, first ? 'A' : 'D', (bytes){hello, AT_MAC},
           (bytes){first ? first : hello, first ? HELLO_BYTES : 0});
}

static void start_hello(uint8_t *hello) {
    memset(hello, 0, HELLO_BYTES);
    memcpy(hello, magic, sizeof magic);
    hello[AT_VERSION] = PROTOCOL_VERSION >> 8;
    hello[AT_VERSION + 1] = PROTOCOL_VERSION & 0xff;
}

static void write_hello(handshake *h, const credentials *c, uint32_t claim, const uint8_t *first) {
    h->credentials = *c;
    start_hello(h->hello);
    put_u32(h->hello + AT_CLAIM, claim);
    if (c->exchange)
        crypto_kx_keypair(h->hello + AT_FRESH, h->private_key);
    else
        randombytes_buf(h->hello + AT_FRESH, AT_MAC - AT_FRESH);
    hello_mac(h->hello + AT_MAC, &c->shared, h->hello, first);
}

/* The library is linked statically, so a user's program keeps the protocol it was built with. */
static bool refuse_version(int theirs, error *err) {
    return error_set(err, "it speaks protocol version %d, and this side version %d. %s", theirs,
                     PROTOCOL_VERSION,
                     theirs < PROTOCOL_VERSION
                         ? "It was built with an older release of cleave: rebuild or reinstall it "
                           "with the current one"
                         : "It was built with a newer release of cleave: rebuild or reinstall this "
                           "side with that release");
}

static bool check_hello(const credentials *c, const uint8_t *hello, const uint8_t *first,
                        error *err) {
    if (memcmp(hello, magic, sizeof magic) != 0)
        return error_set(err, "it does not speak the cleave protocol");
    int version = hello[AT_VERSION] << 8 | hello[AT_VERSION + 1];
    if (version != PROTOCOL_VERSION) return refuse_version(version, err);
    uint8_t mac[MAC_BYTES];
    if (c) hello_mac(mac, &c->shared, hello, first);
    return (c && sodium_memcmp(mac, hello + AT_MAC, MAC_BYTES) == 0) ||
           error_set(err, "wrong key: the two sides hold different keys");
}

/* Replaces the shared key with its hash over the X25519 session keys. */
static bool mix_exchange(handshake *h, const uint8_t *theirs, bool dialer) {
    uint8_t up[crypto_kx_SESSIONKEYBYTES], down[crypto_kx_SESSIONKEYBYTES];
    const uint8_t *mine = h->hello + AT_FRESH;
    if (dialer ? crypto_kx_client_session_keys(down, up, mine, h->private_key, theirs + AT_FRESH)
               : crypto_kx_server_session_keys(up, down, mine, h->private_key, theirs + AT_FRESH))
        return false;
    key *shared = &h->credentials.shared;
    digest(shared->bytes, KEY_BYTES, shared, 'X', (bytes){up, sizeof up},
           (bytes){down, sizeof down});
    return true;
}

static void derive_direction(cipher_direction *d, const key *k, const uint8_t *sender,
                             const uint8_t *receiver) {
    uint8_t keys[sizeof d->body_key + sizeof d->header_key];
    digest(keys, sizeof keys, k, 'K', (bytes){sender, HELLO_BYTES}, (bytes){receiver, HELLO_BYTES});
    memcpy(d->body_key, keys, sizeof d->body_key);
    memcpy(d->header_key, keys + sizeof d->body_key, sizeof d->header_key);
    d->frames = 0;
}

static void derive_directions(cipher *result, const key *k, const uint8_t *ours,
                              const uint8_t *theirs) {
    derive_direction(&result->out, k, ours, theirs);
    derive_direction(&result->in, k, theirs, ours);
}

static bool derive(handshake *h, const uint8_t *theirs, bool dialer, cipher *result, error *err) {
    if (h->credentials.exchange && !mix_exchange(h, theirs, dialer))
        return error_set(err, "its public key is not valid");
    derive_directions(result, &h->credentials.shared, h->hello, theirs);
    sodium_memzero(h->private_key, sizeof h->private_key);
    return true;
}

void handshake_begin(handshake *h, const credentials *c, uint32_t claim) {
    write_hello(h, c, claim, NULL);
}

bool handshake_finish(handshake *h, const uint8_t *answer, cipher *result, error *err) {
    return check_hello(&h->credentials, answer, h->hello, err) &&
           derive(h, answer, true, result, err);
}

/* A hello with only the magic and the version stands in for the answer. */
void handshake_one_way(handshake *h, const credentials *c, uint32_t claim, cipher *result) {
    assert(!c->exchange); /* A long-lived key has been used before. */
    uint8_t no_answer[HELLO_BYTES];
    start_hello(no_answer);
    start_hello(h->hello);
    put_u32(h->hello + AT_CLAIM, claim);
    hello_mac(h->hello + AT_MAC, &c->shared, h->hello, NULL);
    derive_directions(result, &c->shared, h->hello, no_answer);
}

bool handshake_is_one_way(const uint8_t *hello) {
    return sodium_is_zero(hello + AT_FRESH, AT_MAC - AT_FRESH);
}

uint32_t handshake_claim(const uint8_t *hello) { return get_u32(hello + AT_CLAIM); }

bool handshake_answer(handshake *h, const credentials *c, const uint8_t *hello, cipher *result,
                      error *err) {
    *h = (handshake){0};
    start_hello(h->hello);
    if (!check_hello(c, hello, NULL, err)) return false;
    h->credentials = *c;
    /* Where an exchange is due, a one-way hello fails for its public key of zeros. */
    if (!handshake_is_one_way(hello)) write_hello(h, c, 0, hello);
    return derive(h, hello, false, result, err);
}

typedef struct {
    uint8_t bytes[crypto_aead_chacha20poly1305_ietf_NPUBBYTES];
} nonce;

static nonce frame_nonce(const cipher_direction *d, size_t body_bytes) {
    nonce n;
    put_u32(n.bytes, (uint32_t)body_bytes);
    put_u32(n.bytes + 4, (uint32_t)(d->frames >> 32));
    put_u32(n.bytes + 8, (uint32_t)d->frames);
    return n;
}

/* The length has a check of its own, so a damaged one cannot leave the reader waiting. */
static void write_header(const cipher_direction *d, size_t body_bytes, uint8_t *header) {
    nonce n = frame_nonce(d, body_bytes);
    uint8_t check[crypto_shorthash_BYTES];
    crypto_shorthash(check, n.bytes, sizeof n.bytes, d->header_key);
    memcpy(header, n.bytes, 4);
    memcpy(header + 4, check, 4);
}

void cipher_seal(cipher *c, bytes body, buffer *out) {
    size_t size = CIPHER_HEADER_BYTES + body.size + CIPHER_TAG_BYTES;
    uint8_t *frame = buffer_reserve(out, size);
    nonce n = frame_nonce(&c->out, body.size);
    write_header(&c->out, body.size, frame);
    crypto_aead_chacha20poly1305_ietf_encrypt(frame + CIPHER_HEADER_BYTES, NULL, body.data,
                                              body.size, NULL, 0, NULL, n.bytes, c->out.body_key);
    out->size += size;
    c->out.frames++;
}

bool cipher_open_header(const cipher *c, const uint8_t *header, size_t *body_bytes) {
    uint8_t expected[CIPHER_HEADER_BYTES];
    *body_bytes = get_u32(header);
    write_header(&c->in, *body_bytes, expected);
    return sodium_memcmp(header, expected, sizeof expected) == 0;
}

bool cipher_open_body(cipher *c, uint8_t *sealed, size_t body_bytes) {
    nonce n = frame_nonce(&c->in, body_bytes);
    c->in.frames++;
    return crypto_aead_chacha20poly1305_ietf_decrypt(sealed, NULL, NULL, sealed,
                                                     body_bytes + CIPHER_TAG_BYTES, NULL, 0,
                                                     n.bytes, c->in.body_key) == 0;
}
