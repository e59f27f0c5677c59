#include "sinkless/claims.h"

#include "common/ports.h"

claims claims_open(cleave_vertex *v, uint32_t count, uint64_t *direction) {
    uint32_t degree = cleave_degree(v), half_edge = CLEAVE_NONE;
    claims c = {.v = v,
                .direction = direction,
                .live = cleave_alloc(v, degree, sizeof(bool)),
                .neighbor_needy = cleave_alloc(v, degree, sizeof(bool)),
                .needy = count > 0,
                .served_round = cleave_round(v)};
    if (c.needy) cleave_publish_role(v, "needs an edge");
    for (uint32_t port = 0, offered = 0; c.needy && port < degree; port++) {
        if (direction[port] != CLEAVE_UNDECIDED) continue;
        c.live[port] = offered++ < count;
        cleave_send(v, port, c.live[port] ? TAG_COMPETING : TAG_SPARE);
    }
    cleave_next_round(v);
    for (uint32_t port = 0; c.needy && port < degree; port++) {
        if (direction[port] != CLEAVE_UNDECIDED) continue;
        cleave_message m = cleave_receive(v, port);
        c.neighbor_needy[port] = m.data != NULL;
        bool is_free = !m.data || (c.live[port] && cleave_take(&m) != TAG_COMPETING);
        if (is_free && half_edge == CLEAVE_NONE) half_edge = port;
    }
    claims_take(&c, half_edge, BY_HALF_EDGE);
    return c;
}

static void claim(claims *c, uint32_t port) {
    c->direction[port] = OUTGOING;
    cleave_publish_direction(c->v, port, OUTGOING);
    cleave_send(c->v, port, TAG_CLAIMED);
}

void claims_take(claims *c, uint32_t port, claim_cause cause) {
    static const struct {
        const char *counter, *role;
    } names[] = {[BY_HALF_EDGE] = {"half_edges", "took a half-edge"},
                 [BY_SHORT_CYCLE] = {"short_vertices", "short"},
                 [BY_WAVE] = {"long_vertices", "long"}};
    if (port == CLEAVE_NONE) return;
    c->needy = false;
    c->served_round = cleave_round(c->v);
    cleave_count(c->v, names[cause].counter, 1);
    cleave_publish_role(c->v, names[cause].role);
    claim(c, port);
    for (uint32_t other = 0; other < cleave_degree(c->v); other++)
        if (other != port && c->neighbor_needy[other]) cleave_send(c->v, other, TAG_RELEASED);
}

void claims_give(claims *c, uint32_t port) {
    c->live[port] = c->neighbor_needy[port] = false;
    cleave_send(c->v, port, TAG_RELEASED);
}

/* Records a claim or a release in `c`, and tells whether the edge is now free to take. */
static bool read_claim(claims *c, cleave_message m) {
    uint64_t tag = cleave_take(&m);
    if (tag != TAG_CLAIMED && tag != TAG_RELEASED) return false;
    c->live[m.port] = c->neighbor_needy[m.port] = false;
    if (tag == TAG_CLAIMED) c->direction[m.port] = INCOMING;
    cleave_publish_direction(c->v, m.port, c->direction[m.port]);
    return c->direction[m.port] == CLEAVE_UNDECIDED;
}

void claims_read(claims *c) {
    uint32_t half_edge = CLEAVE_NONE;
    for (cleave_message m; cleave_next_message(c->v, &m);)
        if (read_claim(c, m) && half_edge == CLEAVE_NONE) half_edge = m.port;
    if (c->needy) claims_take(c, half_edge, BY_WAVE);
}

void claims_await(claims *c, uint64_t end) {
    while (c->needy && cleave_wait(c->v, end)) claims_read(c);
}

void claims_close(claims *c) {
    uint64_t end = (c->needy ? cleave_round(c->v) : c->served_round) + CLAIMS_CLOSE_ROUNDS;
    while (cleave_wait(c->v, end))
        for (cleave_message m; cleave_next_message(c->v, &m);)
            if (read_claim(c, m) && c->needy && cleave_round(c->v) < end) claim(c, m.port);
    cleave_clear_inbox(c->v);
}
