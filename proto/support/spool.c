#include "support/spool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/memory.h"

enum { BLOCK_BYTES = 64 << 10 };

typedef struct {
    uint64_t tag, size;
} header;

static int open_file(void) {
    const char *directory = getenv("TMPDIR");
    if (!directory) directory = access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
    char *path = memory_format("%s/cleave-XXXXXX", directory);
    int fd = mkstemp(path), cause = errno;
    if (fd >= 0) unlink(path);
    free(path);
    errno = cause;
    return fd;
}

static void spill(spool *s) {
    if (!s->fd) s->fd = open_file();
    for (size_t done = 0; done < s->tail.size && !s->error_number;) {
        ssize_t size = s->fd < 0 ? -1 : write(s->fd, s->tail.data + done, s->tail.size - done);
        if (size < 0) s->error_number = errno;
        done += (size_t)size;
    }
    if (s->error_number) return;
    s->tail_offset += s->tail.size;
    buffer_clear(&s->tail);
}

void spool_append(spool *s, uint64_t tag, bytes body) {
    buffer_append(&s->tail, &(header){tag, body.size}, sizeof(header));
    buffer_append(&s->tail, body.data, body.size);
    if (s->spills && s->tail.size >= BLOCK_BYTES && !s->error_number) spill(s);
}

/* A record lies whole in the file or whole in the tail. Gives NULL if the file cannot be read. */
static const uint8_t *view(spool *s, uint64_t offset, size_t size) {
    if (offset >= s->tail_offset) return s->tail.data + (offset - s->tail_offset);
    if (offset < s->window_offset || offset + size > s->window_offset + s->window.size) {
        size_t wanted = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        buffer_clear(&s->window);
        ssize_t got = pread(s->fd, buffer_reserve(&s->window, wanted), wanted, (off_t)offset);
        if (got < (ssize_t)size) {
            s->error_number = got < 0 ? errno : EIO;
            return NULL;
        }
        s->window.size = (size_t)got;
        s->window_offset = offset;
    }
    return s->window.data + (offset - s->window_offset);
}

bool spool_find(spool *s, uint64_t *offset, uint64_t tag, bytes *body) {
    if (*offset < s->start) *offset = s->start;
    while (*offset < spool_end(s)) {
        header h;
        const uint8_t *record = view(s, *offset, sizeof h);
        if (!record) return false;
        memcpy(&h, record, sizeof h);
        if (h.tag == tag && !(record = view(s, *offset, sizeof h + h.size))) return false;
        *offset += sizeof h + h.size;
        *body = (bytes){record + sizeof h, h.size};
        if (h.tag == tag) return true;
    }
    return false;
}

void spool_discard_before(spool *s, uint64_t offset) {
    if (s->spills) return;
    buffer_drop_front(&s->tail, offset - s->tail_offset);
    s->start = s->tail_offset = offset;
}

void spool_free(spool *s) {
    if (s->fd > 0) close(s->fd);
    buffer_free(&s->tail);
    buffer_free(&s->window);
    *s = (spool){0};
}
