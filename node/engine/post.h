/* The messages of one process. The ports of all its vertices are numbered in one sequence, and such
 * a number is a slot. Each slot has a place in the inbox, so mail is in port order without sorting.
 *
 * A short message lies inside its letter, and a long one on the heap. Moving a letter from the
 * outbox to the inbox moves the long one's ownership, and does not copy it.
 *
 * Most programs send a few bytes at a time. So a mailbox keeps only the front of each letter, and
 * its places widen when a longer message comes. */
#pragma once

#include <string.h>

#include "engine/index_set.h"
#include "support/buffer.h"

enum { LETTER_INSIDE_BYTES = 24 };

typedef union {
    struct {
        uint32_t size;
        uint8_t inside[LETTER_INSIDE_BYTES];
        uint32_t slot; /* In the outbox: the sender's. */
    };
    struct {
        uint32_t same_size;
        uint8_t *outside;
        size_t capacity;
    };
} letter;

#define LINK_SELF UINT32_MAX

/* Where a slot's messages go. */
typedef struct {
    uint32_t link; /* LINK_SELF if the neighbour is in this process. */
    uint32_t slot; /* The neighbour's, in its own process. */
} route;

/* The mail of one round. */
typedef struct {
    uint8_t *places;     /* By slot: the first `width` bytes of a letter. */
    size_t width;        /* 8, 16, or all 32. */
    index_set full;      /* The slots that hold a letter. */
    buffer long_letters; /* The `outside` pointers of those letters. */
} mailbox;

typedef struct {
    route *routes;           /* By slot. The process fills them in. */
    mailbox inbox, arriving; /* For this step, and for the next. */
    letter *outbox;          /* In the order in which they were begun. */
    uint32_t outbox_count;
    uint32_t *outbox_index; /* By slot. It is stale unless that letter names the slot. */
    void *memory;
} post;

static inline uint8_t *mailbox_place(const mailbox *m, uint32_t slot) {
    return m->places + slot * m->width;
}

post post_open(uint32_t slots);
void post_close(post *p);

static inline bytes letter_view(const letter *l) {
    return (bytes){l->size > LETTER_INSIDE_BYTES ? l->outside : l->inside, l->size};
}

/* The slot has to be full. */
static inline bytes mailbox_view(const mailbox *m, uint32_t slot) {
    return letter_view((const letter *)(const void *)mailbox_place(m, slot));
}

static inline void letter_discard(letter *l) {
    if (l->size > LETTER_INSIDE_BYTES) free(l->outside);
}

void letter_append_outside(letter *l, const void *data, size_t size);

static inline void letter_append(letter *l, const void *data, size_t size) {
    if (l->size + size > LETTER_INSIDE_BYTES) {
        letter_append_outside(l, data, size);
        return;
    }
    uint8_t *to = l->inside + l->size;
    const uint8_t *from = data;
    l->size += (uint32_t)size;
    /* For so few bytes, a call to memcpy would cost more than the copy. */
    for (; size >= 8; size -= 8, to += 8, from += 8) memcpy(to, from, 8);
    while (size--) *to++ = *from++;
}

/* ---- Sending ---- */

static inline bool post_is_sending(const post *p, uint32_t slot) {
    uint32_t index = p->outbox_index[slot];
    return index < p->outbox_count && p->outbox[index].slot == slot;
}

/* Letters go to places all over memory. This starts to fetch one, shortly before it is needed. */
static inline void post_expect(const post *p, uint32_t slot) {
    __builtin_prefetch(mailbox_place(&p->arriving, slot), 1, 2);
}

/* The letter that leaves by a slot in this step. The first call begins it. */
static inline letter *post_draft(post *p, uint32_t slot) {
    if (post_is_sending(p, slot)) return &p->outbox[p->outbox_index[slot]];
    route to = p->routes[slot];
    if (to.link == LINK_SELF) post_expect(p, to.slot);
    letter *l = &p->outbox[p->outbox_index[slot] = p->outbox_count++];
    l->slot = slot;
    l->size = 0;
    return l;
}

/* ---- Delivering ---- */

void mailbox_widen(mailbox *m);

/* Each letter of the outbox is either discarded, or moved to a slot at which none is arriving. */
static inline void post_move(post *p, uint32_t slot, const letter *l) {
    mailbox *m = &p->arriving;
    while (m->width < sizeof *l && m->width < sizeof l->size + l->size) mailbox_widen(m);
    index_set_add(&m->full, slot);
    uint8_t *place = mailbox_place(m, slot);
    if (m->width == sizeof *l) /* A copy of a fixed size needs no call. */
        memcpy(place, l, sizeof *l);
    else if (m->width == 16)
        memcpy(place, l, 16);
    else
        memcpy(place, l, 8);
    if (l->size > LETTER_INSIDE_BYTES)
        buffer_append(&m->long_letters, &l->outside, sizeof l->outside);
}

/* Copies a message from elsewhere. Gives false if one is arriving at the slot already. */
bool post_deliver(post *p, uint32_t slot, bytes message);

/* What was arriving becomes the inbox for the length of a step. */
void post_begin_step(post *p);
void post_end_step(post *p);
