/* A growable run of bytes, and a view of somebody else's. A zeroed buffer is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint8_t *data;
    size_t size;
    size_t capacity;
} buffer;

typedef struct {
    const uint8_t *data;
    size_t size;
} bytes;

static inline bytes buffer_view(const buffer *b) { return (bytes){b->data, b->size}; }

static inline bool bytes_equal(bytes a, bytes b) {
    return a.size == b.size && (!a.size || memcmp(a.data, b.data, a.size) == 0);
}

/* Makes room for `extra` bytes past the end and returns their address. The size stays. */
uint8_t *buffer_reserve(buffer *b, size_t extra);
void buffer_append(buffer *b, const void *data, size_t size);
void buffer_drop_front(buffer *b, size_t size);
/* Empties the buffer. It keeps its memory for the next use, unless that is large. */
void buffer_clear(buffer *b);
void buffer_free(buffer *b);
