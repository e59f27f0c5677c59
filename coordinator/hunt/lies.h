/* The lies of a traitor on one graph: the different messages that any vertex has sent at each
 * clock, in any run so far. They are well-formed in the program's own language. */
#pragma once

#include "support/buffer.h"

enum { MOST_LIES_AT_A_CLOCK = 64 };

/* A zeroed book is empty. */
typedef struct {
    struct lie *items; /* By clock, and then in the order in which they were learned. */
    size_t count, capacity;
    buffer contents;
    bool is_full; /* It has had to leave a message out. */
} lie_book;

void lies_learn(lie_book *book, uint64_t clock, bytes message);
/* Copies the lies for a clock to `found`, and gives their number. It leaves out `truth`, and those
 * learned after the book had `known` lies. They are valid until the book learns another. */
size_t lies_find(const lie_book *book, size_t known, uint64_t clock, bytes truth,
                 bytes found[MOST_LIES_AT_A_CLOCK]);
void lies_free(lie_book *book);
