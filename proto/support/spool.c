/* Each record points to the previous one of its key. To read from some number on, the spool follows
 * that chain back from the newest record, and remembers the offsets that it passes. */
#include "support/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/memory.h"

enum { BLOCK_BYTES = 64 << 10, PAGE_BYTES = 4096 };

typedef struct {
    uint64_t previous; /* The offset of the key's previous record. */
    uint64_t size;
} header;

typedef struct spool_chain {
    uint64_t count, newest; /* The key's records so far, and the offset of the last. */
    uint64_t *offsets;      /* Where the records from `first_known` up to `end_known` begin. */
    uint64_t first_known, end_known;
} chain;

static const char *directory(void) {
    const char *chosen = getenv("TMPDIR");
    if (chosen && *chosen) return chosen;
    return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

static void open_file(spool *s) {
    char *path = memory_format("%s/cleave-XXXXXX", directory());
    s->fd = mkostemp(path, O_CLOEXEC);
    if (s->fd < 0)
        s->error_number = errno;
    else
        unlink(path);
    free(path);
}

bool spool_open_file(spool *s, error *err) {
    s->spills = true;
    open_file(s);
    return !s->error_number || error_set(err, "cannot create a file in %s: %s (see TMPDIR)",
                                         directory(), strerror(s->error_number));
}

static void spill(spool *s) {
    if (!s->fd) open_file(s);
    for (size_t done = 0; done < s->tail.size && !s->error_number;) {
        ssize_t size = write(s->fd, s->tail.data + done, s->tail.size - done);
        if (size < 0) s->error_number = errno;
        done += (size_t)size;
    }
    if (s->error_number) return;
    s->tail_offset += s->tail.size;
    buffer_clear(&s->tail);
}

void spool_append(spool *s, uint32_t key, bytes body) {
    if (key >= s->chain_capacity)
        s->chains =
            memory_grow_zeroed(s->chains, &s->chain_capacity, (size_t)key + 1, sizeof(chain));
    chain *c = &s->chains[key];
    header h = {c->newest, body.size};
    c->newest = spool_end(s);
    c->count++;
    buffer_append(&s->tail, &h, sizeof h);
    buffer_append(&s->tail, body.data, body.size);
    if (s->spills && s->tail.size >= BLOCK_BYTES && !s->error_number) spill(s);
}

/* The window starts and ends at a page, so that it serves reading in either direction. */
static bool move_window(spool *s, uint64_t offset, size_t size) {
    size_t lead = offset % PAGE_BYTES, wanted = ((lead + size) / PAGE_BYTES + 1) * PAGE_BYTES;
    buffer_clear(&s->window);
    s->window_offset = offset - lead;
    ssize_t got = pread(s->fd, buffer_reserve(&s->window, wanted), wanted, (off_t)s->window_offset);
    if (got < (ssize_t)(lead + size)) {
        s->error_number = got < 0 ? errno : EIO;
        return false;
    }
    s->window.size = (size_t)got;
    return true;
}

/* A record lies whole in the file or whole in the tail. Gives NULL if it has been discarded, or if
 * the file cannot be read. */
static const uint8_t *view(spool *s, uint64_t offset, size_t size) {
    if (offset >= s->tail_offset) return s->tail.data + (offset - s->tail_offset);
    if (!s->spills) return NULL;
    bool in_window =
        offset >= s->window_offset && offset + size <= s->window_offset + s->window.size;
    if (!in_window && !move_window(s, offset, size)) return NULL;
    return s->window.data + (offset - s->window_offset);
}

static bool read_header(spool *s, uint64_t offset, header *h) {
    const uint8_t *record = view(s, offset, sizeof *h);
    if (record) memcpy(h, record, sizeof *h);
    return record != NULL;
}

static void forget_offsets(chain *c) {
    free(c->offsets);
    c->offsets = NULL;
    c->first_known = c->end_known = 0;
}

static bool trace_back(spool *s, chain *c, uint64_t first) {
    header h = {.previous = c->newest};
    forget_offsets(c);
    c->offsets = memory_resize(NULL, c->count - first, sizeof *c->offsets);
    for (uint64_t i = c->count - first; i-- > 0;) {
        c->offsets[i] = h.previous;
        if (!read_header(s, c->offsets[i], &h)) return false;
    }
    c->first_known = first;
    c->end_known = c->count;
    return true;
}

bool spool_find(spool *s, uint64_t *number, uint32_t key, bytes *body) {
    if (key >= s->chain_capacity || *number >= s->chains[key].count) return false;
    chain *c = &s->chains[key];
    bool known = *number >= c->first_known && *number < c->end_known;
    if (!known && !trace_back(s, c, *number)) return false;
    uint64_t offset = c->offsets[*number - c->first_known];
    header h;
    const uint8_t *record = read_header(s, offset, &h) ? view(s, offset, sizeof h + h.size) : NULL;
    if (!record) return false;
    *body = (bytes){record + sizeof h, h.size};
    if (++*number == c->end_known) forget_offsets(c);
    return true;
}

void spool_discard_before(spool *s, uint64_t offset) {
    if (s->spills) return;
    buffer_drop_front(&s->tail, offset - s->tail_offset);
    s->tail_offset = offset;
}

void spool_free(spool *s) {
    if (s->fd > 0) close(s->fd);
    for (size_t key = 0; key < s->chain_capacity; key++) forget_offsets(&s->chains[key]);
    free(s->chains);
    buffer_free(&s->tail);
    buffer_free(&s->window);
    *s = (spool){0};
}
