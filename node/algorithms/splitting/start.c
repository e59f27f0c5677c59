#include "splitting/start.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"

bool starts_worst(const cleave_vertex *v) {
    return strcmp(cleave_setting(v, "start", ""), "worst") == 0;
}

/* Both ends of an edge hold the same bit. As a direction, 0 points to the larger ID. */
static uint64_t side_of(const cleave_vertex *v, uint32_t port, bool directed, uint64_t bit) {
    return bit ^ (directed && leads_to_larger_id(v, port));
}

void start_by_hash(cleave_vertex *v, bool directed, uint64_t salt, uint64_t *side) {
    bool hashed = !starts_worst(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        uint64_t x = scramble(cleave_edge_id(v, port) / 2 + (salt + 1) * 0x9e3779b97f4a7c15);
        side[port] = side_of(v, port, directed, hashed && x >> 63);
    }
}

void start_at_random(cleave_vertex *v, bool directed, uint64_t *side) {
    draw_per_edge(v, starts_worst(v) ? 1 : 2, side);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        side[port] = side_of(v, port, directed, side[port]);
}
