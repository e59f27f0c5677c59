/* The messages of one process. The ports of all its vertices are numbered in one sequence, and such
 * a number is a slot. Each slot has a place in the inbox, so mail is in port order without sorting.
 *
 * A short message lies inside its letter, and a long one on the heap. Moving a letter from the
 * outbox to the inbox moves the long one's ownership, and does not copy it. */
#pragma once

#include <string.h>

#include "support/buffer.h"
#include "vertex/index_set.h"

enum { LETTER_INSIDE_BYTES = 24 };

typedef struct {
    union {
        uint32_t slot; /* In the outbox: the sender's. */
        uint32_t next; /* In the inbox of a child: the slot of its next letter, or INDEX_NONE. */
    };
    uint32_t size;
    union {
        uint8_t inside[LETTER_INSIDE_BYTES];
        struct {
            uint8_t *outside;
            size_t capacity;
        };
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
    letter *letters;     /* By slot. */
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

post post_open(uint32_t slots);
void post_close(post *p);

static inline bytes letter_view(const letter *l) {
    return (bytes){l->size > LETTER_INSIDE_BYTES ? l->outside : l->inside, l->size};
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
    __builtin_prefetch(&p->arriving.letters[slot], 1, 2);
    __builtin_prefetch(&p->arriving.full.words[slot / 64], 1);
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

/* Each letter of the outbox is either discarded, or moved to a slot at which none is arriving. */
static inline void post_move(post *p, uint32_t slot, const letter *l) {
    index_set_add(&p->arriving.full, slot);
    p->arriving.letters[slot] = *l;
    if (l->size > LETTER_INSIDE_BYTES)
        buffer_append(&p->arriving.long_letters, &l->outside, sizeof l->outside);
}

/* Copies a message from elsewhere. Gives false if one is arriving at the slot already. */
bool post_deliver(post *p, uint32_t slot, bytes message);

/* What was arriving becomes the inbox for the length of a step. */
void post_begin_step(post *p);
void post_end_step(post *p);
