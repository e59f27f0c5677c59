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

/* Gives both ends of each edge one random number below `limit`, in one round. Silence means 0. */
static inline void draw_per_edge(cleave_vertex *v, uint64_t limit, uint64_t *values) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        values[port] = leads_to_larger_id(v, port) ? cleave_random_below(v, limit) : 0;
        if (values[port]) cleave_send(v, port, values[port]);
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) values[m.port] = cleave_take(&m) % limit;
}

/* Values as groups for cleave_partition. An undecided port is left out. */
static inline uint32_t *groups_from(cleave_vertex *v, const uint64_t *values) {
    uint32_t *groups = port_groups(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = (uint32_t)values[port];
    return groups;
}

/* Each `size` ports in a row make a copy-node. */
static inline uint32_t *groups_of_size(cleave_vertex *v, uint32_t size) {
    uint32_t *groups = port_groups(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = port / size;
    if (cleave_degree(v) > size) cleave_count(v, "copy_nodes", (cleave_degree(v) - 1) / size + 1);
    return groups;
}
