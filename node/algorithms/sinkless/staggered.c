#include "sinkless/staggered.h"

#include "common/ports.h"

/* A neighbour's message arrives 0, 1 or 2 rounds after this node has sent its own. */
enum { SLOWDOWN = 3 };

static void relay(void *host, cleave_message m) { cleave_send_bytes(host, m.port, m.data, m.size); }

uint64_t staggered_rounds(uint64_t program_rounds) { return 1 + SLOWDOWN * program_rounds; }

void staggered_run(cleave_vertex *v, cleave_child_program *program, const void *context,
                   uint64_t *values) {
    uint64_t *edge_ids = port_values(v, 0);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        edge_ids[port] = cleave_edge_id(v, port);
    cleave_guest *guest =
        cleave_guest_start(v, cleave_degree(v), edge_ids, program, context, values);
    for (uint64_t round = 0;; round++) {
        cleave_next_round(v);
        cleave_guest_run(guest, round, relay, v);
        if (cleave_guest_due(guest) == CLEAVE_NEVER) return;
        uint64_t last_arrival = cleave_round(v) + SLOWDOWN - 1;
        do {
            for (cleave_message m; cleave_next_message(v, &m);) cleave_guest_deliver(guest, m);
        } while (cleave_wait(v, last_arrival));
    }
}
