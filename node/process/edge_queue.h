/* The messages that faults hold back on one direction of an edge. At most one leaves in a round. */
#pragma once

#include <stdbool.h>

#include "frames.h"
#include "support/buffer.h"

typedef struct held_message {
    struct held_message *next;
    uint64_t due; /* The first clock at which it may leave. */
    bool can_be_overtaken;
    trace_kind shown_as;
    size_t size;
    uint8_t data[];
} held_message;

/* A zeroed queue is empty. */
typedef struct {
    held_message *first, *last;
} edge_queue;

/* Appends a copy, whose other fields the caller fills in. */
held_message *edge_queue_add(edge_queue *q, bytes message);
/* Removes the oldest message that may leave at `clock`, or gives NULL. The caller frees it. */
held_message *edge_queue_take(edge_queue *q, uint64_t clock);
/* The first clock at which some message may leave, or UINT64_MAX. */
uint64_t edge_queue_next_due(const edge_queue *q, uint64_t from_clock);
