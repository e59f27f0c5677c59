/* Deterministic sinkless orientation (Lemma 2.1).
 *
 * A node with a half-edge takes it. A node on a short cycle leaves along the first cycle in the
 * order of cycles.c. Every other node is long, and points toward one that was served before it.
 * What counts as short grows stage by stage, and a node that is served searches no further.
 *
 * Guarantees: every vertex of degree 3 or more has an outgoing edge. Rounds: O(log N) in a
 * component of N needy nodes, for any IDs. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "sinkless/cycles.h"
#include "sinkless/sinkless.h"

/* How many edges a node competes for. Three are enough; its neighbours may take the others. */
static uint32_t wanted_edges(const cleave_vertex *v, uint32_t least) {
    return (uint32_t)cleave_setting_uint(v, "degree", cleave_known(v)->paper_constants ? least : 3);
}

static uint32_t reach(const cleave_vertex *v, uint32_t least) {
    return cycles_radius(v, (uint32_t)smaller(wanted_edges(v, least), least) - 1);
}

uint64_t sinkless_rounds(const cleave_vertex *v, uint32_t least) {
    return CLAIMS_OPEN_ROUNDS + cycles_stages_rounds(reach(v, least)) + CLAIMS_CLOSE_ROUNDS;
}

void sinkless(cleave_vertex *v, bool needy, uint32_t least, uint64_t *direction) {
    claims c = claims_open(v, needy ? wanted_edges(v, least) : 0, direction);
    cycles_search_in_stages(&c, reach(v, least));
    claims_close(&c);
}

void sinkless_deterministic(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    uint32_t least = (uint32_t)larger(3, cleave_known(v)->min_degree);
    uint64_t end = cleave_round(v) + sinkless_rounds(v, least);
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_phase(v, "cycles and waves");
    sinkless(v, cleave_degree(v) >= 3, least, outgoing);
    finish_orientation(v, halt, end, outgoing);
}
