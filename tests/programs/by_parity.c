/* Runs the sinkless orientation that `method` names on two subgraphs at once: the edges whose ends'
 * IDs have an even sum, and the others. */
#include <cleave_algorithms.h>
#include <string.h>

static void orient_part(cleave_vertex *part, const void *unused, uint64_t *outgoing) {
    (void)unused;
    if (strcmp(cleave_setting(part, "method", ""), "randomized") == 0)
        cleave_sinkless_randomized(part, outgoing);
    else
        cleave_sinkless_deterministic(part, outgoing);
}

static void by_parity(cleave_vertex *v) {
    uint32_t degree = cleave_degree(v), *parity = cleave_alloc(v, degree, sizeof *parity);
    uint64_t *outgoing = cleave_alloc(v, degree, sizeof *outgoing);
    for (uint32_t port = 0; port < degree; port++)
        parity[port] = (cleave_id(v) + cleave_neighbor_id(v, port)) % 2;
    cleave_partition(v, parity, orient_part, NULL, outgoing);
    for (uint32_t port = 0; port < degree; port++) cleave_output(v, port, outgoing[port]);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, by_parity); }
