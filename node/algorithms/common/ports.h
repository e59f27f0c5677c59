/* Small helpers for arrays that hold one value per port. */
#pragma once

#include <string.h>

#include "cleave.h"

/* The values of an orientation, as one end of the edge sees it. */
enum { INCOMING = 0, OUTGOING = 1 };

static inline void fill_ports(const cleave_vertex *v, uint64_t *values, uint64_t value) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) values[port] = value;
}

static inline uint64_t *port_values(cleave_vertex *v, uint64_t initial) {
    uint64_t *values = cleave_alloc(v, cleave_degree(v), sizeof *values);
    fill_ports(v, values, initial);
    return values;
}

static inline uint32_t *port_groups(cleave_vertex *v) {
    return cleave_alloc(v, cleave_degree(v), sizeof(uint32_t));
}

/* An array of `count` entries that are all CLEAVE_NONE. */
static inline uint32_t *alloc_none(cleave_vertex *v, size_t count) {
    return memset(cleave_alloc(v, count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t));
}

static inline uint32_t count_ports(const cleave_vertex *v, const uint64_t *values, uint64_t value) {
    uint32_t count = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) count += values[port] == value;
    return count;
}

static inline bool leads_to_larger_id(const cleave_vertex *v, uint32_t port) {
    return cleave_edge_id(v, port) % 2 == 0;
}

/* On each edge, the end with the smaller ID sends its value in one round. A 0 is not sent. */
static inline void share_per_edge(cleave_vertex *v, uint64_t limit, uint64_t *values) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        if (!leads_to_larger_id(v, port)) values[port] = 0;
        if (values[port]) cleave_send(v, port, values[port]);
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) values[m.port] = cleave_take(&m) % limit;
}

/* Gives both ends of each edge one random number below `limit`, in one round. */
static inline void draw_per_edge(cleave_vertex *v, uint64_t limit, uint64_t *values) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (leads_to_larger_id(v, port)) values[port] = cleave_random_below(v, limit);
    share_per_edge(v, limit, values);
}

/* Values as groups for cleave_partition. An undecided port is left out. */
static inline uint32_t *groups_from(cleave_vertex *v, const uint64_t *values) {
    uint32_t *groups = port_groups(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = (uint32_t)values[port];
    return groups;
}

/* Groups the undecided ports into copy-nodes: child vertices with `size` ports each, and the rest
 * in a last one. With `values` NULL, all ports count as undecided. */
static inline uint32_t *copy_groups(cleave_vertex *v, const uint64_t *values, uint32_t size) {
    uint32_t *groups = port_groups(v), taken = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        groups[port] = !values || values[port] == CLEAVE_UNDECIDED ? taken++ / size : CLEAVE_NONE;
    if (taken > size) cleave_count(v, "copy_nodes", (taken - 1) / size + 1);
    return groups;
}

static inline void publish_values(cleave_vertex *v, const uint64_t *values) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_publish(v, port, values[port]);
}

static inline void publish_directions(cleave_vertex *v, const uint64_t *direction) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        cleave_publish_direction(v, port, direction[port]);
}
