/* What happened in each round, for the page of --html. It is kept only when that is asked for. */
#pragma once

#include "graph/graph.h"

enum { TRACE_MAX_VERTICES = 2500, TRACE_MAX_EDGES = 100000 };

typedef struct {
    uint64_t clock, messages;
    uint32_t phase;
    size_t awake_end, spoke_end; /* Where this round's items end in trace.awake and trace.spoke. */
} trace_round;

typedef struct {
    uint32_t *items;
    size_t count, capacity;
} trace_list;

/* A long run is traced only up to a limit, and its lists of vertices and edges end earlier. */
typedef struct {
    trace_round *rounds;
    size_t round_count, round_capacity;
    size_t detailed_rounds;
    trace_list awake, spoke; /* The vertices that ran, and the edges that carried a message. */
} trace;

static inline bool trace_has_details(const graph *g) {
    return g->vertex_count <= TRACE_MAX_VERTICES && g->edge_count <= TRACE_MAX_EDGES;
}

void trace_add(trace *t, trace_list *list, uint32_t item);
void trace_end_round(trace *t, uint64_t clock, uint64_t messages, size_t phase);
/* Ends the last step, which is no round: its messages, which nobody reads, join the round before.
 */
void trace_end_last_step(trace *t, uint64_t messages);
void trace_free(trace *t);
