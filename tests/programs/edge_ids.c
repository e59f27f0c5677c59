/* Checks that both ends of each edge agree on its ID and on who they are, and outputs that ID. */
#include <cleave.h>

static void compare_ids(cleave_vertex *v) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        cleave_send(v, port, cleave_edge_id(v, port), cleave_id(v));
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) {
        uint64_t own = cleave_edge_id(v, m.port), other = cleave_take(&m), id = cleave_take(&m);
        if (other != (own ^ 1) || id != cleave_neighbor_id(v, m.port) ||
            own % 2 != (id < cleave_id(v)))
            cleave_fail(v, "the ends of port %u disagree", m.port);
        cleave_output(v, m.port, own / 2);
    }
    if (cleave_id(v) == 0)
        cleave_log(v, "bipartite %d, multiplicity %u", cleave_known(v)->bipartite,
                   cleave_known(v)->multiplicity);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, compare_ids); }
