/* The steps that the sinkless and balanced orientations share. Each works on the edges whose
 * `direction` is undecided, and decides some of them. */
#pragma once

#include "cleave.h"
#include "common/halting.h"
#include "common/ports.h"

/* Gives each `needy` node an outgoing edge. Each of them has at least `least` ≥ 3 undecided edges.
 * All nodes call it in the same round, and each returns as soon as it can, within sinkless_rounds.
 * The ends of an edge that stays undecided return at most one round apart. */
uint64_t sinkless_rounds(const cleave_vertex *v, uint32_t least);
void sinkless(cleave_vertex *v, bool needy, uint32_t least, uint64_t *direction);

/* The last step of a method whose schedule ends in round `end`. */
static inline void finish_orientation(cleave_vertex *v, halting halt, uint64_t end,
                                      uint64_t *direction) {
    orient_the_rest(v, direction);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, end);
    cleave_clear_inbox(v);
}

typedef struct {
    cleave_ratio probability; /* That an edge is marked. */
    uint32_t most_marked;     /* At this node, as are the next two. */
    uint32_t needs_out, needs_in;
} marking;

/* The random part of alg:random. Tells whether the node is bad. A bad one has at most `most_marked`
 * edges decided, and a good one has what it needs. */
enum { MARKING_ROUNDS = 2 };
bool mark_edges(cleave_vertex *v, const marking *plan, uint64_t *direction);
