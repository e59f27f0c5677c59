#include "process/traitor.h"

static uint64_t count_known(const traitor *t) {
    return t->learned < TRAITOR_MESSAGES ? t->learned : TRAITOR_MESSAGES;
}

void traitor_learn(traitor *t, bytes message) {
    for (const buffer *known = t->messages; known < t->messages + count_known(t); known++)
        if (bytes_equal(buffer_view(known), message)) return;
    buffer *oldest = &t->messages[t->learned++ % TRAITOR_MESSAGES];
    buffer_clear(oldest);
    buffer_append(oldest, message.data, message.size);
}

bytes traitor_lie(const traitor *t, uint64_t random) {
    return buffer_view(&t->messages[random % count_known(t)]);
}
