#include "support/spool.h"

#include <string.h>

typedef struct {
    uint64_t tag, size;
} header;

void spool_append(spool *s, uint64_t tag, bytes body) {
    buffer_append(&s->tail, &(header){tag, body.size}, sizeof(header));
    buffer_append(&s->tail, body.data, body.size);
}

static const uint8_t *view(const spool *s, uint64_t offset) {
    return s->tail.data + (offset - s->tail_offset);
}

bool spool_find(spool *s, uint64_t *offset, uint64_t tag, bytes *body) {
    if (*offset < s->start) *offset = s->start;
    while (*offset < spool_end(s)) {
        header h;
        memcpy(&h, view(s, *offset), sizeof h);
        *offset += sizeof h + h.size;
        if (h.tag != tag) continue;
        *body = (bytes){view(s, *offset - h.size), h.size};
        return true;
    }
    return false;
}

void spool_discard_before(spool *s, uint64_t offset) {
    buffer_drop_front(&s->tail, offset - s->tail_offset);
    s->start = s->tail_offset = offset;
}

void spool_free(spool *s) {
    buffer_free(&s->tail);
    *s = (spool){0};
}
