/* Splits the graph with a built-in algorithm, and orients each half with another, both at once.
 * With `--set spoil=1` the vertex of ID 0 then becomes a sink. */
#include <cleave_algorithms.h>

static void orient_half(cleave_vertex *half, const void *unused, uint64_t *outgoing) {
    (void)unused;
    cleave_sinkless_deterministic(half, outgoing);
}

static void subroutines(cleave_vertex *v) {
    uint32_t degree = cleave_degree(v), *halves = cleave_alloc(v, degree, sizeof *halves);
    uint64_t *values = cleave_alloc(v, degree, sizeof *values);
    cleave_broadcast(v, 1);
    cleave_next_round(v);
    cleave_split_deterministic(v, values);
    for (uint32_t port = 0; port < degree; port++) halves[port] = values[port];
    cleave_partition(v, halves, orient_half, NULL, values);
    for (uint32_t port = 0; port < degree; port++) {
        bool spoiled =
            cleave_setting_uint(v, "spoil", 0) && !(cleave_id(v) && cleave_neighbor_id(v, port));
        cleave_output(v, port, spoiled ? cleave_id(v) != 0 : values[port]);
    }
}

int main(int argc, char **argv) { return cleave_main(argc, argv, subroutines); }
