/* Runs child vertices, two levels deep, for different numbers of rounds.
 *
 * Edge {a, b} is in the class (a + b) mod 5. Class 4 is left out. The children hold the classes {0,
 * 2} and {1, 3}, and their children one class each. In class c a vertex learns the least ID within
 * c + 1 hops. The output is the sum of that over the ports, times 100, plus the round in which the
 * last child returned. */
#include "cleave.h"

enum { CLASSES = 5, LEFT_OUT = 4 };

static uint32_t edge_class(const cleave_vertex *v, uint32_t port) {
    return (cleave_id(v) + cleave_neighbor_id(v, port)) % CLASSES;
}

static void find_least(cleave_vertex *v, const void *context, uint64_t *values) {
    const cleave_vertex *parent = context;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (cleave_edge_id(parent, cleave_parent_port(v, port)) != cleave_edge_id(v, port))
            cleave_fail(v, "a child has an edge that its parent's port does not");
    uint64_t least = cleave_id(v);
    for (uint32_t hop = 0; hop <= cleave_group(v); hop++) {
        cleave_broadcast(v, least);
        cleave_next_round(v);
        for (cleave_message m; cleave_next_message(v, &m);) {
            uint64_t heard = cleave_take(&m);
            if (heard < least) least = heard;
        }
    }
    for (uint32_t port = 0; port < cleave_degree(v); port++) values[port] = least;
}

static void divide_by_class(cleave_vertex *v, const void *context, uint64_t *values) {
    (void)context;
    uint32_t *groups = cleave_alloc(v, cleave_degree(v), sizeof *groups);
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = edge_class(v, port);
    cleave_partition(v, groups, find_least, v, values);
}

static void children(cleave_vertex *v) {
    uint32_t *groups = cleave_alloc(v, cleave_degree(v), sizeof *groups);
    uint64_t *values = cleave_alloc(v, cleave_degree(v), sizeof *values);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        groups[port] = edge_class(v, port) == LEFT_OUT ? CLEAVE_NONE : edge_class(v, port) % 2;
    cleave_partition(v, groups, divide_by_class, NULL, values);

    uint64_t sum = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) sum += values[port];
    cleave_output_vertex(v, 100 * sum + cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, children); }
