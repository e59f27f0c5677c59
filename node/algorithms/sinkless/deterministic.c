/* Deterministic sinkless orientation (lem:deterministicSinkless).
 *
 * A node with a half-edge takes it. A node on a short cycle leaves along its least one. Every other
 * node is long, and points toward one that was served before it. What counts as short grows stage
 * by stage, and a node that is served searches no further.
 *
 * Guarantees: every vertex of degree 3 or more has an outgoing edge. Rounds: O(log n). */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "sinkless/claims.h"
#include "sinkless/least_cycle.h"
#include "sinkless/sinkless.h"

/* Three edges are enough, and the others become half-edges for the neighbours. */
static uint32_t wanted_edges(const cleave_vertex *v, uint32_t least) {
    return (uint32_t)cleave_setting_uint(v, "degree", cleave_known(v)->paper_constants ? least : 3);
}

/* No tree of this depth fits into the graph, so a half-edge or a cycle is at most this far. */
static uint32_t reach(const cleave_vertex *v, uint32_t least) {
    double branching = (double)smaller(wanted_edges(v, least), least) - 1;
    return (uint32_t)round_up(log_base(branching, cleave_known(v)->edges)) + 1;
}

uint64_t sinkless_rounds(const cleave_vertex *v, uint32_t least) {
    uint64_t rounds = 1;
    for (uint32_t radius = FIRST_RADIUS;; radius = next_radius(radius)) {
        rounds += 3 * (uint64_t)radius;
        if (radius >= reach(v, least)) return rounds + radius + 2;
    }
}

void sinkless(cleave_vertex *v, bool needy, uint32_t least, uint64_t *direction) {
    uint64_t end = cleave_round(v) + sinkless_rounds(v, least);
    claims c = claims_open(v, needy ? wanted_edges(v, least) : 0, direction);
    if (c.needy) claims_take(&c, claims_half_edge(&c), "half_edges");
    for (uint32_t radius = FIRST_RADIUS; c.needy; radius = next_radius(radius)) {
        uint64_t search = cleave_round(v) + radius;
        claims_exchange(&c, search, true);
        if (c.needy) claims_take(&c, least_cycle(v, c.live, radius), "short_vertices");
        /* A claim that came too late for this wave waits, so that the search sees one graph. */
        if (c.untold != CLEAVE_NONE) cleave_sleep_until(v, search + 2 * (uint64_t)radius);
        if (radius >= reach(v, least)) break;
    }
    claims_exchange(&c, end, true);
}

void sinkless_deterministic(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    (void)halt;
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_phase(v, "cycles and waves");
    sinkless(v, cleave_degree(v) >= 3, (uint32_t)larger(3, cleave_known(v)->min_degree), outgoing);
    orient_the_rest(v, outgoing);
}
