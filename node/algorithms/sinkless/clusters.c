#include "sinkless/clusters.h"

uint64_t clusters_rounds(power_graph graph) {
    return independent_set_rounds(graph) + graph.radius + 1;
}

/* Each node joins the neighbour that invites it first. */
cluster clusters_form(cleave_vertex *v, const bool *live, power_graph graph) {
    enum { INVITE, JOIN };
    uint32_t radius = graph.radius;
    cluster c = {radius, 0, CLEAVE_NONE, cleave_alloc(v, cleave_degree(v), sizeof(bool))};
    bool placed = independent_set_join(v, live, graph);
    uint64_t start = cleave_round(v);
    if (placed) send_live(v, live, CLEAVE_NONE, INVITE);
    while (cleave_wait(v, start + radius + 1)) {
        uint32_t depth = (uint32_t)(cleave_round(v) - start);
        for (cleave_message m; cleave_next_message(v, &m);) {
            c.to_child[m.port] = cleave_take(&m) == JOIN;
            if (placed || depth > radius) continue;
            placed = true;
            c.depth = depth;
            c.parent_port = m.port;
            cleave_send(v, m.port, JOIN);
            if (depth < radius) send_live(v, live, m.port, INVITE);
        }
    }
    return c;
}
