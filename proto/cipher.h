/* The handshake and the sealing of frames, with no I/O. docs/protocol.md gives the formats.
 *
 * The dialer sends a hello and the acceptor answers with one. Each holds 32 fresh bytes and a MAC
 * under the shared key. The keys of a connection are hashes of both hellos, so no two connections
 * share one, and a nonce can simply count frames.
 *
 * The first connection under a new key needs no fresh bytes, and so no answer. Its hello is called
 * one-way. Each side must see to it that it sends on only one such connection per key, ever. */
#pragma once

#include "key.h"
#include "support/buffer.h"

enum { HELLO_BYTES = 60, CIPHER_HEADER_BYTES = 8, CIPHER_TAG_BYTES = 16 };

typedef struct {
    key shared;
    bool exchange; /* Adds an X25519 exchange, for forward secrecy under a long-lived key. */
} credentials;

typedef struct {
    uint8_t body_key[32], header_key[16];
    uint64_t frames;
} cipher_direction;

typedef struct {
    cipher_direction out, in;
} cipher;

typedef struct {
    credentials credentials;
    uint8_t hello[HELLO_BYTES]; /* Ours, to be sent. */
    uint8_t private_key[32];
} handshake;

/* Dialer. `claim` tells the acceptor which key to use. */
void handshake_begin(handshake *h, const credentials *c, uint32_t claim);
bool handshake_finish(handshake *h, const uint8_t *answer, cipher *result, error *err);
/* A first connection calls this in place of those two. */
void handshake_one_way(handshake *h, const credentials *c, uint32_t claim, cipher *result);

/* Acceptor. `c` is NULL if it has no key for the claim. It sends `h->hello` even on failure, so
 * that the dialer can tell a wrong key from a wrong version. Only a one-way hello that holds gets
 * no answer. */
uint32_t handshake_claim(const uint8_t *hello);
bool handshake_is_one_way(const uint8_t *hello);
bool handshake_answer(handshake *h, const credentials *c, const uint8_t *hello, cipher *result,
                      error *err);

void cipher_seal(cipher *c, bytes body, buffer *out);
/* Gives the size of the body that follows a header, if the header is authentic. */
bool cipher_open_header(const cipher *c, const uint8_t *header, size_t *body_bytes);
/* Decrypts in place the body and tag at `sealed`. */
bool cipher_open_body(cipher *c, uint8_t *sealed, size_t body_bytes);
