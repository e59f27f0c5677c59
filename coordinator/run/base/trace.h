/* What happened in each round, for the page of --html. It is kept only when that is asked for. */
#pragma once

#include "frames.h"
#include "graph/graph.h"
#include "support/buffer.h"

enum { TRACE_MAX_VERTICES = 2500, TRACE_MAX_EDGES = 100000 };

typedef struct {
    uint64_t clock, messages;
    uint32_t phase;
} trace_round;

/* Items as in FRAME_DONE, with a lone TRACE_ROUND_END after those of each round. What follows the
 * last one belongs to the last step. A place is a vertex of the graph, or else an end of an edge:
 * twice the edge, plus 1 at its target. */
typedef struct {
    buffer items;
    bool cut_short; /* The trace reached its limit of size. */
} trace_stream;

/* Messages take far more room than states, so each kind has a stream and a limit of its own. */
typedef struct {
    trace_round *rounds;
    size_t round_count, round_capacity;
    trace_stream states;  /* What was published and logged, and who was lost or rebuilt. */
    trace_stream traffic; /* Who was awake, and the messages. */
} trace;

static inline bool trace_has_details(const graph *g) {
    return g->vertex_count <= TRACE_MAX_VERTICES && g->edge_count <= TRACE_MAX_EDGES;
}

typedef struct {
    trace_kind kind;
    uint32_t place;
    uint64_t bytes_left_out;
    bytes content;
} trace_item;

void trace_add(trace *t, trace_item item);
void trace_end_round(trace *t, uint64_t clock, uint64_t messages, size_t phase);
/* The last step is no round. Its messages, which nobody reads, count for the round before. */
void trace_end_last_step(trace *t, uint64_t messages);
void trace_free(trace *t);
