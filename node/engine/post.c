#include "engine/post.h"

enum { LEAST_WIDTH = 8 };

/* The letters are aligned to their size, so that none straddles two cache lines. A mailbox has room
 * for whole letters, and what it does not use of that is never touched. */
post post_open(uint32_t slots) {
    char *memory = memory_zeroed(3 * (size_t)slots + 1, sizeof(letter));
    letter *letters = (letter *)(void *)(memory + -(uintptr_t)memory % sizeof(letter));
    return (post){.routes = memory_zeroed(slots, sizeof(route)),
                  .inbox = {(uint8_t *)letters, LEAST_WIDTH, index_set_open(slots)},
                  .arriving = {(uint8_t *)(letters + slots), LEAST_WIDTH, index_set_open(slots)},
                  .outbox = letters + 2 * (size_t)slots,
                  .outbox_index = memory_zeroed(slots, sizeof(uint32_t)),
                  .memory = memory};
}

void mailbox_widen(mailbox *m) {
    for (uint32_t slot = m->full.size; slot-- > 0;)
        if (index_set_has(&m->full, slot))
            memmove(m->places + 2 * m->width * slot, mailbox_place(m, slot), m->width);
    m->width *= 2;
}

static void empty_mailbox(mailbox *m) {
    for (size_t at = 0; at < m->long_letters.size; at += sizeof(void *))
        free(*(void **)(void *)(m->long_letters.data + at));
    buffer_free(&m->long_letters);
    index_set_clear(&m->full);
}

void post_begin_step(post *p) {
    mailbox emptied = p->inbox;
    p->inbox = p->arriving;
    p->arriving = emptied;
}

void post_end_step(post *p) { empty_mailbox(&p->inbox); }

void post_close(post *p) {
    empty_mailbox(&p->arriving);
    index_set_close(&p->inbox.full);
    index_set_close(&p->arriving.full);
    free(p->routes);
    free(p->outbox_index);
    free(p->memory);
}

void letter_append_outside(letter *l, const void *data, size_t size) {
    size_t total = l->size + size;
    if (l->size <= LETTER_INSIDE_BYTES) {
        l->outside = memcpy(memory_resize(NULL, total, 1), l->inside, l->size);
        l->capacity = total;
    }
    l->outside = memory_grow(l->outside, &l->capacity, total, 1);
    if (size) memcpy(l->outside + l->size, data, size);
    l->size = (uint32_t)total;
}

bool post_deliver(post *p, uint32_t slot, bytes message) {
    if (index_set_has(&p->arriving.full, slot)) return false;
    letter l = {0};
    letter_append(&l, message.data, message.size);
    post_move(p, slot, &l);
    return true;
}
