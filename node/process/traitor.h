/* The messages that a traitor can lie with: the latest different ones that it sent or received.
 * They are well-formed in the program's own language. */
#pragma once

#include <stdbool.h>

#include "support/buffer.h"

enum { TRAITOR_MESSAGES = 32 };

/* A zeroed traitor knows no message. */
typedef struct {
    buffer messages[TRAITOR_MESSAGES];
    uint64_t learned;
    bool has_forged;
} traitor;

void traitor_learn(traitor *t, bytes message);
/* It has to know some message. The result is valid until it learns another. */
bytes traitor_lie(const traitor *t, uint64_t random);
