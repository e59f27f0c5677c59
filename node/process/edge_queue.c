#include "process/edge_queue.h"

#include <string.h>

#include "support/memory.h"

held_message *edge_queue_add(edge_queue *q, bytes message) {
    held_message *m = memory_zeroed(1, sizeof *m + message.size);
    m->size = message.size;
    if (message.size) memcpy(m->data, message.data, message.size);
    *(q->first ? &q->last->next : &q->first) = m;
    return q->last = m;
}

held_message *edge_queue_take(edge_queue *q, uint64_t clock) {
    held_message *before = NULL, *m = q->first;
    for (; m && m->due > clock; before = m, m = m->next)
        if (!m->can_be_overtaken) return NULL;
    if (!m) return NULL;
    *(before ? &before->next : &q->first) = m->next;
    if (q->last == m) q->last = before;
    return m;
}

uint64_t edge_queue_next_due(const edge_queue *q, uint64_t from_clock) {
    uint64_t due = UINT64_MAX;
    for (const held_message *m = q->first; m && due > from_clock; m = m->next) {
        if (m->due < due) due = m->due;
        if (!m->can_be_overtaken) break;
    }
    return due > from_clock ? due : from_clock;
}
