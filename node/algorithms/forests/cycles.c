/* Few forests at any a: k pseudoforests with their cycles cut, and a few forests for the cut edges.
 *
 * After an orientation with out-degree k, each vertex deals its outgoing edges at random to k
 * pseudoforests, and draws a rank for each edge. It cuts an edge if the path along the arrows of
 * that pseudoforest neither ends nor meets a lower rank within `reach` steps. Every cycle loses its
 * lowest edge, so k forests remain. The cut edges are sparse, and are peeled into further forests.
 *
 * Guarantees: at most 2k forests, for every seed. Peeling uses at most k. Ranks rise along the cut
 * edges of pseudoforest i, so those that peeling leaves form no cycle, and join forest k + i.
 * Rounds: `reach` + O(log n · log k) after the orientation. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "forests/forests.h"
#include "methods.h"

enum { LEAST_REACH = 64 };

/* In place of a rank, and lower than any: the path ends here. */
#define PATH_ENDS 0

typedef struct {
    uint32_t
        onward;    /* Of an incoming edge: the outgoing port in its pseudoforest, or CLEAVE_NONE. */
    uint64_t rank; /* Of an outgoing edge. */
    uint64_t
        lowest; /* The lowest rank known from this edge on. If it is incoming: the last sent. */
} edge_state;

typedef struct {
    cleave_vertex *v;
    uint32_t count;      /* Of pseudoforests. */
    uint64_t *direction; /* By port, as are the next two. */
    uint64_t *home;      /* The edge's pseudoforest. After a fault it may be CLEAVE_UNDECIDED. */
    edge_state *edges;
} pseudoforests;

/* Half of ε, so that 2k stays within the (2+ε)a of peeling alone. Unless ε is 0, k is above a,
 * which keeps the augmenting paths short. */
static uint32_t out_degree_cap(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    if (known->paper_constants) return flow_cap(v);
    uint64_t spare = times_down(ratio_over(known->eps, 2), known->arboricity);
    return known->arboricity + (uint32_t)larger(spare, known->eps.numerator > 0);
}

/* A vertex cuts about k/reach edges, which should not be far above the k - a that ε allows. */
static uint64_t reach(const cleave_vertex *v, uint32_t cap) {
    uint64_t spare = larger(cap - cleave_known(v)->arboricity, 1);
    uint64_t enough = smaller(cap / spare, cleave_known(v)->max_degree);
    return cleave_setting_uint(v, "reach", larger(enough, LEAST_REACH));
}

static bool is_dealt(const pseudoforests *p, uint32_t port, uint64_t direction) {
    return p->direction[port] == direction && p->home[port] != CLEAVE_UNDECIDED;
}

/* The ID makes the ranks of neighbours differ. */
static uint64_t draw_rank(cleave_vertex *v) {
    return (1 + cleave_random_below(v, INT32_MAX)) << 32 | cleave_id(v);
}

/* Takes one round, in which each tail tells the head the pseudoforest of their edge. */
static void deal(pseudoforests *p) {
    cleave_vertex *v = p->v;
    bool *taken = cleave_alloc(v, p->count, sizeof *taken);
    for (uint32_t port = 0, dealt = 0; port < cleave_degree(v) && dealt < p->count; port++) {
        if (p->direction[port] != OUTGOING) continue;
        do p->home[port] = cleave_random_below(v, p->count);
        while (taken[p->home[port]]);
        taken[p->home[port]] = true;
        dealt++;
        p->edges[port].lowest = p->edges[port].rank = draw_rank(v);
        cleave_send(v, port, p->home[port]);
    }
    cleave_free(taken);
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);)
        if (p->direction[m.port] == INCOMING) p->home[m.port] = cleave_take(&m) % p->count;
}

static void link_paths(pseudoforests *p) {
    uint32_t *leaving = cleave_alloc(p->v, p->count, sizeof *leaving); /* By pseudoforest. */
    for (uint32_t i = 0; i < p->count; i++) leaving[i] = CLEAVE_NONE;
    for (uint32_t port = 0; port < cleave_degree(p->v); port++)
        if (is_dealt(p, port, OUTGOING)) leaving[p->home[port]] = port;
    for (uint32_t port = 0; port < cleave_degree(p->v); port++)
        if (is_dealt(p, port, INCOMING))
            p->edges[port] = (edge_state){.onward = leaving[p->home[port]], .lowest = UINT64_MAX};
    cleave_free(leaving);
}

/* Tells each tail the lowest rank ahead of it, if that is news. */
static void pass_ranks_back(pseudoforests *p) {
    for (uint32_t port = 0; port < cleave_degree(p->v); port++) {
        if (!is_dealt(p, port, INCOMING)) continue;
        edge_state *edge = &p->edges[port];
        uint64_t ahead = edge->onward == CLEAVE_NONE ? PATH_ENDS : p->edges[edge->onward].lowest;
        if (ahead < edge->lowest) cleave_send(p->v, port, ahead);
        edge->lowest = ahead;
    }
}

static void find_lowest_ranks(pseudoforests *p, uint64_t rounds) {
    cleave_vertex *v = p->v;
    for (uint64_t end = cleave_add(v, cleave_round(v), rounds); cleave_round(v) < end;) {
        pass_ranks_back(p);
        cleave_wait(v, end);
        for (cleave_message m; cleave_next_message(v, &m);)
            p->edges[m.port].lowest = smaller(p->edges[m.port].lowest, cleave_take(&m));
    }
}

/* Takes one round. Each edge that is not cut gets its pseudoforest as its part. */
static void cut(pseudoforests *p, uint64_t *part) {
    cleave_vertex *v = p->v;
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        part[port] = p->home[port];
        if (!is_dealt(p, port, OUTGOING) || p->edges[port].lowest < p->edges[port].rank) continue;
        part[port] = CLEAVE_UNDECIDED;
        cleave_send_bytes(v, port, "", 0);
        cleave_count(v, "cut_edges", 1);
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) part[m.port] = CLEAVE_UNDECIDED;
}

static void place_cut_edges(pseudoforests *p, halting halt, uint64_t *part) {
    cleave_vertex *v = p->v;
    uint64_t *direction = port_values(v, INCOMING);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (part[port] == CLEAVE_UNDECIDED) direction[port] = CLEAVE_UNDECIDED;
    uint64_t last_cap = smaller(cleave_setting_uint(v, "peel_cap", p->count), p->count);
    peel_thriftily(v, last_cap, halt, direction, (numbering){p->count, part});
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == CLEAVE_UNDECIDED && p->home[port] != CLEAVE_UNDECIDED)
            part[port] = p->count + p->home[port];
}

void forests_cycles(cleave_vertex *v, halting halt, uint64_t *part) {
    uint32_t cap = out_degree_cap(v);
    pseudoforests p = {.v = v,
                       .count = (uint32_t)larger(1, smaller(cap, cleave_known(v)->max_degree)),
                       .direction = port_values(v, CLEAVE_UNDECIDED),
                       .home = port_values(v, CLEAVE_UNDECIDED),
                       .edges = cleave_alloc(v, cleave_degree(v), sizeof(edge_state))};
    orient_by_flow(v, cap, halt, p.direction);
    cleave_phase(v, "cut cycles");
    deal(&p);
    publish_values(v, p.home);
    link_paths(&p);
    find_lowest_ranks(&p, reach(v, cap));
    cut(&p, part);
    publish_values(v, part);
    place_cut_edges(&p, halt, part);
}
