#include "splitting/sides.h"

#include "common/ports.h"

sides sides_open(cleave_vertex *v, uint64_t *side, capped_sides capped, uint32_t cap) {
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
