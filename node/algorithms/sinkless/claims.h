/* Nodes that each need one outgoing edge, and claim it. A node that has claimed is served.
 *
 * A needy node competes for some of its undecided edges. An edge is live while both ends compete
 * for it. An edge that a needy node can take without asking is a half-edge. A node that is served
 * releases its other edges, which become half-edges of its neighbours. So each claim starts a wave
 * that moves one hop per round, and the two ends of an edge that stays undecided are served at most
 * one round apart. */
#pragma once

#include "cleave.h"

/* The first word of a message. The last two belong to cycles.c, which runs beside the waves. */
enum { TAG_COMPETING, TAG_SPARE, TAG_RELEASED, TAG_CLAIMED, TAG_FLOOD, TAG_REPORT };

/* After a node is served, its neighbours' last claims reach it within this many rounds. */
enum { CLAIMS_OPEN_ROUNDS = 1, CLAIMS_CLOSE_ROUNDS = 2 };

typedef struct {
    cleave_vertex *v;
    uint64_t *direction;  /* By port. A claim decides it, at both ends. */
    bool *live;           /* By port. */
    bool *neighbor_needy; /* By port, as far as this node has heard. */
    bool needy;           /* This node has yet to claim. */
    uint64_t served_round;
} claims;

/* Competes for the first `count` undecided edges, and claims a half-edge if there is one. With
 * `count` 0 the node needs nothing. */
claims claims_open(cleave_vertex *v, uint32_t count, uint64_t *direction);

/* How a node came to be served. */
typedef enum { BY_HALF_EDGE, BY_SHORT_CYCLE, BY_WAVE } claim_cause;

/* Claims the edge and tells the neighbours. Does nothing if the port is CLEAVE_NONE. */
void claims_take(claims *c, uint32_t port, claim_cause cause);

/* Reads the claims in this round's mail. A needy node that gets a half-edge claims it. */
void claims_hear(claims *c);

/* Hears claims until the node is served or the clock shows `end`. */
void claims_await(claims *c, uint64_t end);

/* Ends the claims within CLAIMS_CLOSE_ROUNDS. A node that is still needy takes that long, and stops
 * the waves: it takes every edge that is released to it, but keeps its live ones. */
void claims_close(claims *c);
