/* Small helpers for arrays that hold one value per port. */
#pragma once

#include "cleave.h"

/* The values of an orientation, as one end of the edge sees it. */
enum { INCOMING = 0, OUTGOING = 1 };

static inline uint64_t *port_values(cleave_vertex *v, uint64_t initial) {
    uint64_t *values = cleave_alloc(v, cleave_degree(v), sizeof *values);
    for (uint32_t port = 0; port < cleave_degree(v); port++) values[port] = initial;
    return values;
}

static inline uint32_t *port_groups(cleave_vertex *v) {
    return cleave_alloc(v, cleave_degree(v), sizeof(uint32_t));
}

static inline uint32_t count_ports(const cleave_vertex *v, const uint64_t *values, uint64_t value) {
    uint32_t count = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) count += values[port] == value;
    return count;
}

static inline bool leads_to_larger_id(const cleave_vertex *v, uint32_t port) {
    return cleave_neighbor_id(v, port) > cleave_id(v);
}

/* The same at both ends: the smaller ID, then the larger. */
static inline uint64_t edge_id(const cleave_vertex *v, uint32_t port) {
    uint64_t here = cleave_id(v), there = cleave_neighbor_id(v, port);
    return here < there ? here << 32 | there : there << 32 | here;
}

static inline void output_ports(cleave_vertex *v, const uint64_t *values) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
}
