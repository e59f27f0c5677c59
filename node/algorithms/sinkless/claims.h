/* Nodes claim the one outgoing edge that each needs. A node is needy until then, and served after.
 *
 * A needy node competes for some of its undecided edges. An edge is live while both ends compete
 * for it. A half-edge is an edge that a needy node can take without asking. A served node releases
 * its other edges, which become half-edges of its neighbours. So each claim starts a wave of claims
 * that moves one hop per round, and the two ends of an edge that stays undecided are served at most
 * one round apart. */
#pragma once

#include "cleave.h"

/* The first word of a message. cycles.c sends floods and reports, and donor.c sends ranks, in the
 * same rounds as the claims. */
enum { TAG_COMPETING, TAG_SPARE, TAG_RELEASED, TAG_CLAIMED, TAG_FLOOD, TAG_REPORT, TAG_RANK };

/* After a node is served, its neighbours' last claims reach it within this many rounds. */
enum { CLAIMS_OPEN_ROUNDS = 1, CLAIMS_CLOSE_ROUNDS = 2 };

typedef struct {
    cleave_vertex *v;
    uint64_t *direction;  /* By port. A claim decides it, at both ends. */
    bool *live;           /* By port. */
    bool *neighbor_needy; /* By port, as far as this node has heard. */
    bool needy;
    uint64_t served_round;
} claims;

/* Competes for the first `count` undecided edges, and claims a half-edge if there is one. With
 * `count` 0 the node needs nothing. */
claims claims_open(cleave_vertex *v, uint32_t count, uint64_t *direction);

/* How a node came to be served. */
typedef enum { BY_HALF_EDGE, BY_SHORT_CYCLE, BY_WAVE } claim_cause;

/* Claims the edge and tells the neighbours. Does nothing if the port is CLEAVE_NONE. */
void claims_take(claims *c, uint32_t port, claim_cause cause);

/* Releases a live edge although this node is needy. The other end must not do the same. */
void claims_give(claims *c, uint32_t port);

/* Reads the claims in this round's mail. A needy node that gets a half-edge claims it. */
void claims_read(claims *c);

/* Reads claims until the node is served or the clock shows `end`. */
void claims_await(claims *c, uint64_t end);

/* Returns within CLAIMS_CLOSE_ROUNDS. A node that is still needy passes no wave on: it claims every
 * edge that is released to it, but does not release its live edges. */
void claims_close(claims *c);
