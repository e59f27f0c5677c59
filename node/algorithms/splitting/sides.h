/* The state that augmenting paths work on, for colours and for directions alike.
 *
 * Each port is on side 0 or side 1: red or blue, incoming or outgoing. No side should hold more
 * than `cap` ports. A side at its cap or above is full (the paper calls such a vertex labelled),
 * and a vertex above the cap is a source.
 *
 * A path that enters on side s will, once flipped, add a port to the other side. If that side is
 * full, the path must go on through one of its ports, which makes up for it. If not, the path can
 * end here. That one rule is both the alternating path and the directed path of the paper. */
#pragma once

#include "cleave.h"

typedef enum { CAP_INCOMING = 1, CAP_OUTGOING = 2, CAP_BOTH_SIDES = 3 } capped_sides;

typedef struct {
    cleave_vertex *v;
    uint64_t *side; /* By port. */
    capped_sides capped;
    uint32_t cap;
    uint32_t count[2];
    bool *flipped; /* By port, until sides_commit. */
} sides;

sides sides_open(cleave_vertex *v, uint64_t *side, capped_sides capped, uint32_t cap);

/* The capped side with the most ports, which is the one that paths leave by. */
static inline uint64_t sides_heavy(const sides *s) {
    return s->capped == CAP_BOTH_SIDES ? s->count[1] > s->count[0] : s->capped == CAP_OUTGOING;
}

static inline uint32_t sides_excess(const sides *s) {
    uint32_t count = s->count[sides_heavy(s)];
    return count > s->cap ? count - s->cap : 0;
}

/* Whether a path that enters on side `side` has to go on. */
static inline bool sides_passes_on(const sides *s, uint64_t side) {
    return s->count[!side] >= s->cap;
}

/* How many paths that enter on side `side` may end here, beside those that start here. */
uint32_t sides_room(const sides *s, uint64_t side);

static inline const char *sides_color_name(uint64_t side) { return side ? "blue" : "red"; }

/* Publishes the role "source" or "full", or no role. */
void sides_publish_role(const sides *s);

/* Marks a port of an augmenting path. */
void sides_flip(sides *s, uint32_t port);

/* Applies the marked flips, which wait because the sides must not change during a search. An edge
 * that is the last of two paths is marked twice and flips once. */
void sides_commit(sides *s);

/* Reports a shortfall if the vertex is still a source. `budget` names the --set keys at fault. */
void sides_check(const sides *s, const char *budget);
