#include "sinkless/claims.h"

#include "common/ports.h"

enum { WANTED, RELEASED, CLAIMED };

claims claims_open(cleave_vertex *v, uint32_t count, uint64_t *direction) {
    claims c = {v,
                direction,
                cleave_alloc(v, cleave_degree(v), sizeof(bool)),
                cleave_alloc(v, cleave_degree(v), sizeof(bool)),
                count > 0,
                CLEAVE_NONE};
    for (uint32_t port = 0; count > 0 && port < cleave_degree(v); port++) {
        if (direction[port] != CLEAVE_UNDECIDED) continue;
        c.wanted[port] = true;
        cleave_send(v, port, WANTED);
        count--;
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) c.live[m.port] = c.wanted[m.port];
    return c;
}

void claims_take(claims *c, uint32_t port, const char *counter) {
    if (port == CLEAVE_NONE) return;
    c->needy = false;
    c->untold = port;
    c->direction[port] = OUTGOING;
    cleave_count(c->v, counter, 1);
}

uint32_t claims_half_edge(const claims *c) {
    for (uint32_t port = 0; port < cleave_degree(c->v); port++)
        if (c->wanted[port] && !c->live[port] && c->direction[port] == CLEAVE_UNDECIDED)
            return port;
    return CLEAVE_NONE;
}

static void tell(claims *c) {
    if (c->untold == CLEAVE_NONE) return;
    for (uint32_t port = 0; port < cleave_degree(c->v); port++) {
        if (port == c->untold || c->live[port])
            cleave_send(c->v, port, port == c->untold ? CLAIMED : RELEASED);
        c->live[port] = false;
    }
    c->untold = CLEAVE_NONE;
}

void claims_exchange(claims *c, uint64_t end, bool spread) {
    while (cleave_round(c->v) < end) {
        tell(c);
        cleave_wait(c->v, end);
        for (cleave_message m; cleave_next_message(c->v, &m);) {
            c->live[m.port] = false;
            if (cleave_take(&m) == CLAIMED) c->direction[m.port] = INCOMING;
        }
        if (spread && c->needy) claims_take(c, claims_half_edge(c), "long_vertices");
    }
}
