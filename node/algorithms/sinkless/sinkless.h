/* The steps that the sinkless and balanced orientations share. Each works on the edges whose
 * `direction` is undecided, and decides some of them. A node is a vertex, a copy-node or a
 * contracted cluster. */
#pragma once

#include "cleave.h"
#include "common/halting.h"
#include "common/ports.h"

/* Gives each `needy` node an outgoing edge. Each of them has at least `least` ≥ 3 undecided edges.
 * All nodes call it in the same round, and each returns as soon as it can, within sinkless_rounds.
 * The ends of an edge that stays undecided return at most one round apart. */
uint64_t sinkless_rounds(const cleave_vertex *v, uint32_t least);
void sinkless(cleave_vertex *v, bool needy, uint32_t least, uint64_t *direction);

/* Points the undecided edges toward the larger ID. The schedule ends in round `end`. */
static inline void finish_orientation(cleave_vertex *v, halting halt, uint64_t end,
                                      uint64_t *direction) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == CLEAVE_UNDECIDED) direction[port] = leads_to_larger_id(v, port);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, end);
    cleave_clear_inbox(v);
}

typedef struct {
    cleave_ratio probability; /* The chance that an edge is marked. */
    uint32_t most_marked;     /* With more marked edges, this node is of Type I. */
    uint32_t needs_out, needs_in;
} marking;

/* The random marking of Algorithm 1. Tells whether the node is bad. A bad one has at most
 * `most_marked` edges decided, and a good one has what it needs. */
enum { MARKING_ROUNDS = 2 };
bool mark_edges(cleave_vertex *v, const marking *plan, uint64_t *direction);
