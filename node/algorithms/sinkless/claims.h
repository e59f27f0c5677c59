/* Nodes that each need one outgoing edge, and claim it.
 *
 * A node wants some of its undecided edges. One that the other end wants too is live. One that only
 * this end wants is a half-edge, and so is a live edge once the other end has claimed another. */
#pragma once

#include "cleave.h"

typedef struct {
    cleave_vertex *v;
    uint64_t *direction; /* By port. A claim decides it, at both ends. */
    bool *wanted, *live; /* By port. */
    bool needy;          /* It has yet to claim. */
    uint32_t untold;     /* The port of a claim that the neighbours have yet to hear, or none. */
} claims;

/* Wants the first `count` undecided edges, which may be 0. It takes one round. */
claims claims_open(cleave_vertex *v, uint32_t count, uint64_t *direction);
/* Does nothing if the port is CLEAVE_NONE. */
void claims_take(claims *c, uint32_t port, const char *counter);
uint32_t claims_half_edge(const claims *c);

/* Tells the neighbours of a claim, and hears theirs, until round `end`. With `spread`, a needy node
 * claims a half-edge as soon as it has one, so each claim starts a wave. */
void claims_exchange(claims *c, uint64_t end, bool spread);

/* The radii of the searches for cycles. They grow fast enough for their sum to be O(last), and
 * slowly enough that a search overshoots its cycle by little. */
enum { FIRST_RADIUS = 2 };
static inline uint32_t next_radius(uint32_t radius) { return radius + 1 + radius / 3; }
