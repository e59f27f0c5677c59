/* Few forests at any a: k pseudoforests with their cycles cut, and a few forests for the cut edges.
 *
 * After an orientation with out-degree k, each vertex assigns its outgoing edges at random to k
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

/* A value below every rank, which says that the path ends here. */
#define PATH_ENDS 0

typedef struct {
    uint32_t next_port; /* Incoming: the outgoing port in the same pseudoforest, or CLEAVE_NONE. */
    uint64_t rank;      /* Outgoing: the edge's random rank. */
    uint64_t lowest;    /* The lowest rank known from this edge on. Incoming: the last one sent. */
} edge_state;

typedef struct {
    cleave_vertex *v;
    uint32_t count;      /* k, the number of pseudoforests. */
    uint64_t *direction; /* By port, as are the next two. */
    uint64_t *forest_of; /* The edge's pseudoforest, or CLEAVE_UNDECIDED after a fault. */
    edge_state *edges;
} pseudoforests;

/* The out-degree k uses half of ε, so that 2k stays within the (2+ε)a of peeling alone. Unless ε is
 * 0, k is above a, which keeps the augmenting paths short. */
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

static bool is_assigned(const pseudoforests *p, uint32_t port, uint64_t direction) {
    return p->direction[port] == direction && p->forest_of[port] != CLEAVE_UNDECIDED;
}

/* The ID makes the ranks of neighbours differ. */
static uint64_t draw_rank(cleave_vertex *v) {
    return (1 + cleave_random_below(v, INT32_MAX)) << 32 | cleave_id(v);
}

/* Takes one round, in which each tail tells the head the pseudoforest of their edge. */
static void assign_edges(pseudoforests *p) {
    cleave_vertex *v = p->v;
    bool *taken = cleave_alloc(v, p->count, sizeof *taken);
    for (uint32_t port = 0, assigned = 0; port < cleave_degree(v) && assigned < p->count; port++) {
        if (p->direction[port] != OUTGOING) continue;
        do p->forest_of[port] = cleave_random_below(v, p->count);
        while (taken[p->forest_of[port]]);
        taken[p->forest_of[port]] = true;
        assigned++;
        p->edges[port].lowest = p->edges[port].rank = draw_rank(v);
        cleave_send(v, port, p->forest_of[port]);
    }
    cleave_free(taken);
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);)
        if (p->direction[m.port] == INCOMING) p->forest_of[m.port] = cleave_take(&m) % p->count;
}

static void link_paths(pseudoforests *p) {
    uint32_t *leaving = alloc_none(p->v, p->count); /* By pseudoforest: its outgoing port. */
    for (uint32_t port = 0; port < cleave_degree(p->v); port++)
        if (is_assigned(p, port, OUTGOING)) leaving[p->forest_of[port]] = port;
    for (uint32_t port = 0; port < cleave_degree(p->v); port++)
        if (is_assigned(p, port, INCOMING))
            p->edges[port] =
                (edge_state){.next_port = leaving[p->forest_of[port]], .lowest = UINT64_MAX};
    cleave_free(leaving);
}

/* Tells each tail the lowest rank ahead of it, if that rank has fallen. */
static void pass_ranks_back(pseudoforests *p) {
    for (uint32_t port = 0; port < cleave_degree(p->v); port++) {
        if (!is_assigned(p, port, INCOMING)) continue;
        edge_state *edge = &p->edges[port];
        uint64_t ahead =
            edge->next_port == CLEAVE_NONE ? PATH_ENDS : p->edges[edge->next_port].lowest;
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
        part[port] = p->forest_of[port];
        if (!is_assigned(p, port, OUTGOING) || p->edges[port].lowest < p->edges[port].rank)
            continue;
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
    peel_with_rising_cap(v, last_cap, halt, direction, (numbering){p->count, part});
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == CLEAVE_UNDECIDED && p->forest_of[port] != CLEAVE_UNDECIDED)
            part[port] = p->count + p->forest_of[port];
}

void forests_cycles(cleave_vertex *v, halting halt, uint64_t *part) {
    if (arboricity_unknown(v))
        cleave_fail(v, "cleave_forests_cycles needs a: leave out --arboricity unknown");
    uint32_t cap = out_degree_cap(v);
    pseudoforests p = {.v = v,
                       .count = (uint32_t)larger(1, smaller(cap, cleave_known(v)->max_degree)),
                       .direction = port_values(v, CLEAVE_UNDECIDED),
                       .forest_of = port_values(v, CLEAVE_UNDECIDED),
                       .edges = cleave_alloc(v, cleave_degree(v), sizeof(edge_state))};
    orient_by_flow(v, cap, halt, p.direction);
    cleave_phase(v, "cut cycles");
    assign_edges(&p);
    publish_values(v, p.forest_of);
    link_paths(&p);
    find_lowest_ranks(&p, reach(v, cap));
    cut(&p, part);
    publish_values(v, part);
    place_cut_edges(&p, halt, part);
}
