/* From an orientation to a decomposition: the k-th outgoing edges of all vertices form part k.
 *
 * Guarantees: as many parts as the largest out-degree. Each is a pseudoforest, and a forest if the
 * orientation has no cycle. Rounds: one. */
#include "common/ports.h"
#include "forests/forests.h"

void number_outgoing(cleave_vertex *v, const uint64_t *direction, numbering parts) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        if (direction[port] != OUTGOING) continue;
        parts.part[port] = parts.first++;
        cleave_publish(v, port, parts.part[port]);
        cleave_send(v, port, parts.part[port]);
    }
}

void receive_parts(cleave_vertex *v, uint64_t *part) {
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) part[m.port] = cleave_take(&m);
}
