/* The body of a frame: a flat sequence of msgpack integers, strings and byte strings.
 *
 * Arrays and maps are refused before msgpack-c sees them, because it allocates for a declared
 * length. So reading allocates nothing. A reader's failure is sticky: after one, every field reads
 * as zero or empty, and the caller checks once, at the end. */
#pragma once

#include <endian.h>
#include <stdbool.h>
#include <string.h>

#include "support/buffer.h"

enum { WIRE_NUMBER_BYTES = 9 }; /* The most that an integer takes. */

/* Writes an integer in msgpack's shortest form, and gives its size. `at` needs WIRE_NUMBER_BYTES.
 * Every message has some, so this does not go through the library's callback. test_wire.c holds it
 * to the library's bytes. */
static inline uint32_t wire_encode(uint8_t *at, uint64_t value) {
    at[0] = (uint8_t)value;
    if (value < 0x80) return 1;
    unsigned width = value >> 32 ? 3 : value >> 16 ? 2 : value >> 8 ? 1 : 0;
    uint64_t first_bytes = htobe64(value << (64 - (8U << width)));
    at[0] = (uint8_t)(0xcc + width);
    memcpy(at + 1, &first_bytes, sizeof first_bytes);
    return 1 + (1U << width);
}

void wire_put(buffer *out, uint64_t value);
void wire_put_bytes(buffer *out, bytes value);
void wire_put_text(buffer *out, const char *text);

/* Empties `out` and starts a frame of the given type in it. */
void wire_begin(buffer *out, uint64_t type);

typedef struct {
    bytes rest;
    bool failed;
} wire_reader;

static inline wire_reader wire_read(bytes body) { return (wire_reader){.rest = body}; }
static inline bool wire_more(const wire_reader *in) { return in->rest.size > 0; }
/* Whether everything was read, and was what the caller asked for. */
static inline bool wire_done(const wire_reader *in) { return !in->failed && !wire_more(in); }

void wire_fail(wire_reader *in);

uint64_t wire_get(wire_reader *in);
/* An integer that must be below `limit`. */
uint32_t wire_get_below(wire_reader *in, uint32_t limit);
static inline uint32_t wire_get_u32(wire_reader *in) { return wire_get_below(in, UINT32_MAX); }
/* The number of items that follow. It cannot exceed the bytes that remain. */
uint32_t wire_get_count(wire_reader *in);
bytes wire_get_bytes(wire_reader *in);
/* Copies a string, cutting it short if it does not fit. */
void wire_get_text(wire_reader *in, char *text, size_t capacity);
/* Returns a copy that the caller frees. */
char *wire_get_string(wire_reader *in);
