#include "support/buffer.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

enum { LEAST_BYTES = 24, KEEP_BYTES = 1 << 20 };

uint8_t *buffer_reserve(buffer *b, size_t extra) {
    size_t needed = b->size + extra;
    if (needed > b->capacity || !b->data)
        b->data =
            memory_grow(b->data, &b->capacity, needed < LEAST_BYTES ? LEAST_BYTES : needed, 1);
    return b->data + b->size;
}

void buffer_append(buffer *b, const void *data, size_t size) {
    if (size == 0) return;
    memcpy(buffer_reserve(b, size), data, size);
    b->size += size;
}

void buffer_drop_front(buffer *b, size_t size) {
    assert(size <= b->size);
    if (size == b->size) {
        buffer_clear(b);
    } else if (size > 0) {
        b->size -= size;
        memmove(b->data, b->data + size, b->size);
    }
}

void buffer_clear(buffer *b) {
    if (b->capacity > KEEP_BYTES) buffer_free(b);
    b->size = 0;
}

void buffer_free(buffer *b) {
    free(b->data);
    *b = (buffer){0};
}
