#include "splitting/sides.h"

#include "common/ports.h"

static void publish_side(cleave_vertex *v, capped_sides capped, uint32_t port, uint64_t side) {
    if (capped == CAP_BOTH_SIDES)
        cleave_publish_text(v, port, sides_color_name(side));
    else
        cleave_publish_direction(v, port, side);
}

sides sides_open(cleave_vertex *v, uint64_t *side, capped_sides capped, uint32_t cap) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        publish_side(v, capped, port, side[port]);
    return (sides){.v = v,
                   .side = side,
                   .capped = capped,
                   .cap = cap,
                   .count = {count_ports(v, side, 0), count_ports(v, side, 1)},
                   .flipped = cleave_alloc(v, cleave_degree(v), sizeof(bool))};
}

uint32_t sides_room(const sides *s, uint64_t side) {
    uint32_t taken = s->count[!side] + (sides_heavy(s) == side ? sides_excess(s) : 0);
    return taken < s->cap ? s->cap - taken : 0;
}

void sides_publish_role(const sides *s) {
    bool full = s->count[sides_heavy(s)] == s->cap;
    cleave_publish_role(s->v, sides_excess(s) ? "source" : full ? "full" : NULL);
}

void sides_flip(sides *s, uint32_t port) {
    s->flipped[port] = true;
    publish_side(s->v, s->capped, port, !s->side[port]);
}

void sides_commit(sides *s) {
    for (uint32_t port = 0; port < cleave_degree(s->v); port++) {
        if (!s->flipped[port]) continue;
        s->flipped[port] = false;
        s->count[s->side[port]]--;
        s->side[port] = !s->side[port];
        s->count[s->side[port]]++;
    }
}

void sides_check(const sides *s, const char *budget) {
    if (sides_excess(s)) cleave_shortfall(s->v, "the budget of %s ran out", budget);
}
