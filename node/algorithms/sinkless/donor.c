/* Sinkless orientation by random donors (not in the paper).
 *
 * Each node competes for three edges and draws a rank. A donor is a node that outranks all three
 * neighbours. It gives one of the edges away at random, which starts a wave at the other end. The
 * search for cycles serves the nodes that no wave reaches.
 *
 * Guarantees: every vertex of degree 3 or more has an outgoing edge, for every seed.
 * Rounds: O(log log n) with high probability, and always O(log n). docs/algorithms/sinkless.md has
 * the proof. */
#include "common/ports.h"
#include "methods.h"
#include "sinkless/cycles.h"
#include "sinkless/sinkless.h"

enum {
    WANTED_EDGES = 3,
    RANK_ROUNDS = 1,
    /* The waves serve most nodes in this many rounds, and those never send a flood. */
    HEAD_START_ROUNDS = 4,
};

/* Donors keep two edges and are never adjacent, so a tree of live edges branches at least at every
 * other step. */
static uint32_t reach(const cleave_vertex *v) { return 2 * cycles_radius(v, WANTED_EDGES - 1); }

static void draw_ranks_and_donate(claims *c) {
    cleave_vertex *v = c->v;
    uint64_t rank = cleave_random(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (c->live[port]) cleave_send(v, port, TAG_RANK, rank);
    cleave_next_round(v);
    claims_read(c);
    uint32_t outranked[WANTED_EDGES], count = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        cleave_message m = cleave_receive(v, port);
        if (c->live[port] && cleave_take(&m) == TAG_RANK && cleave_take(&m) < rank)
            outranked[count++] = port;
    }
    if (!c->needy || count < WANTED_EDGES) return;
    cleave_count(v, "donors", 1);
    cleave_publish_role(v, "donor");
    claims_give(c, outranked[cleave_random_below(v, WANTED_EDGES)]);
}

void sinkless_donor(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    uint64_t search_start = cleave_round(v) + CLAIMS_OPEN_ROUNDS + RANK_ROUNDS + HEAD_START_ROUNDS;
    uint64_t end = search_start + cycles_stages_rounds(reach(v)) + CLAIMS_CLOSE_ROUNDS;
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_phase(v, "donors");
    claims c = claims_open(v, cleave_degree(v) >= WANTED_EDGES ? WANTED_EDGES : 0, outgoing);
    if (c.needy) draw_ranks_and_donate(&c);
    claims_await(&c, search_start);
    if (c.needy) cleave_phase(v, "cycles and waves");
    cycles_search_in_stages(&c, reach(v));
    claims_close(&c);
    finish_orientation(v, halt, end, outgoing);
}
