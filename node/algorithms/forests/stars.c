/* Forests that are nearly all made of stars (Lemma D.11).
 *
 * After a low out-degree orientation, each vertex is active in each of ⌈(1+ε)a⌉ primary forests at
 * random. An edge can join a forest in which its tail is active and its head is not, and a vertex
 * matches as many of its outgoing edges to forests as it can. The rest are peeled.
 *
 * Guarantees: forests always, and for a large a at most (1+8ε)a with high probability.
 * Rounds: O(log n / ε) after the orientation. */
#include <string.h>

#include "common/arithmetic.h"
#include "common/bitset.h"
#include "common/ports.h"
#include "forests/forests.h"
#include "methods.h"

typedef struct {
    uint32_t forests;
    uint64_t **options;  /* By port: the forests that it can join, or NULL. */
    uint64_t *part;      /* By port. */
    uint32_t *holder;    /* By forest: the port in it, or CLEAVE_NONE. */
    uint32_t *wanted_by; /* By forest: the port from which this search reached it. */
    uint32_t *queue;     /* Of ports. */
} matching;

/* Each port on the path moves to the forest that it wants, and so frees its own for the next. */
static void augment(matching *m, uint64_t forest) {
    while (forest != CLEAVE_UNDECIDED) {
        uint32_t port = m->holder[forest] = m->wanted_by[forest];
        uint64_t freed = m->part[port];
        m->part[port] = forest;
        forest = freed;
    }
}

/* A breadth-first search for an augmenting path of the matching. */
static void match(matching *m, uint32_t port) {
    memset(m->wanted_by, 0xff, m->forests * sizeof *m->wanted_by);
    m->queue[0] = port;
    for (uint32_t next = 0, count = 1; next < count; next++) {
        for (uint32_t forest = 0; forest < m->forests; forest++) {
            if (m->wanted_by[forest] != CLEAVE_NONE ||
                !bitset_has(m->options[m->queue[next]], forest))
                continue;
            m->wanted_by[forest] = m->queue[next];
            if (m->holder[forest] == CLEAVE_NONE) {
                augment(m, forest);
                return;
            }
            m->queue[count++] = m->holder[forest];
        }
    }
}

/* Draws the forests in which the vertex is active, and sends them to its tails in one round. */
static uint64_t *become_active(cleave_vertex *v, uint32_t forests, const uint64_t *direction) {
    cleave_ratio eps = cleave_known(v)->eps;
    uint64_t *active = bitset(v, forests);
    for (uint32_t forest = 0; forest < forests; forest++)
        if (cleave_random_below(v, eps.denominator + eps.numerator) <
            eps.denominator - eps.numerator)
            bitset_add(active, forest);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] == INCOMING) cleave_send_words(v, port, active, bitset_words(forests));
    cleave_next_round(v);
    return active;
}

static void join_stars(cleave_vertex *v, uint32_t forests, const uint64_t *direction,
                       uint64_t *part) {
    const uint64_t *active = become_active(v, forests, direction);
    matching m = {forests,
                  cleave_alloc(v, cleave_degree(v), sizeof(uint64_t *)),
                  part,
                  alloc_none(v, forests),
                  alloc_none(v, forests),
                  alloc_none(v, (size_t)forests + 1)};
    for (cleave_message head; cleave_next_message(v, &head);) {
        uint64_t *options = m.options[head.port] = bitset(v, forests);
        for (size_t word = 0; word < bitset_words(forests); word++)
            options[word] = active[word] & ~cleave_take(&head);
        match(&m, head.port);
    }
    for (uint32_t forest = 0; forest < forests; forest++) {
        if (m.holder[forest] == CLEAVE_NONE) continue;
        cleave_send(v, m.holder[forest], forest);
        cleave_count(v, "star_edges", 1);
    }
    cleave_next_round(v);
    for (cleave_message tail; cleave_next_message(v, &tail);) part[tail.port] = cleave_take(&tail);
}

void forests_stars(cleave_vertex *v, halting halt, uint64_t *part) {
    if (arboricity_unknown(v))
        cleave_fail(v, "cleave_forests_stars needs a: leave out --arboricity unknown");
    const cleave_globals *known = cleave_known(v);
    cleave_ratio eight_eps = {8 * known->eps.numerator, known->eps.denominator};
    uint64_t primary = times_up(ratio_plus(1, known->eps),
                                (uint32_t)smaller(known->arboricity, known->max_degree));
    uint64_t all = larger(primary, times_down(ratio_plus(1, eight_eps), known->arboricity));
    uint64_t *direction = port_values(v, CLEAVE_UNDECIDED);
    fill_ports(v, part, CLEAVE_UNDECIDED);
    low_outdegree_flow(v, halt, direction);
    cleave_phase(v, "stars");
    join_stars(v, (uint32_t)primary, direction, part);
    publish_values(v, part);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        direction[port] = part[port] == CLEAVE_UNDECIDED ? CLEAVE_UNDECIDED : INCOMING;
    peel(v, all - primary, halt, direction, (numbering){primary, part});
}
