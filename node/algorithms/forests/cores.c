/* Peeling with every cap at once, for vertices that do not know a.
 *
 * A vertex's level starts at its degree. In each round it falls to the largest h for which h edges
 * lead to a level of h or more. So the level is at most k once peeling with cap k would have
 * removed the vertex. An edge points to the higher level, then to the end that reached its level
 * later, and then to the larger ID.
 *
 * Guarantees: no cycle, and out-degree at most the level, which is at most ⌊(2+ε)a⌋.
 * Rounds: O(log n / ε). */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "forests/forests.h"

typedef struct {
    uint64_t level;
    uint64_t since; /* The round in which the neighbours hear of this level. */
} standing;

uint64_t growth_steps(const cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    double steps = log_base(1 + ratio_value(known->eps) / 2, known->vertices);
    return smaller(round_up(steps), known->vertices);
}

static uint64_t next_level(cleave_vertex *v, const standing *neighbors, uint64_t level) {
    uint32_t *ports_at = cleave_alloc(v, level + 1, sizeof *ports_at);
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        ports_at[smaller(neighbors[port].level, level)]++;
    for (uint32_t at_or_above = ports_at[level]; at_or_above < level;)
        at_or_above += ports_at[--level];
    cleave_free(ports_at);
    return level;
}

static standing announce(cleave_vertex *v, uint64_t level) {
    cleave_broadcast(v, level);
    return (standing){level, cleave_round(v) + 1};
}

static bool points_away(const cleave_vertex *v, uint32_t port, standing own, standing other) {
    if (own.level != other.level) return own.level < other.level;
    return own.since != other.since ? own.since < other.since : leads_to_larger_id(v, port);
}

uint32_t peel_with_every_cap(cleave_vertex *v, uint64_t *outgoing) {
    uint64_t end = cleave_round(v) + growth_steps(v);
    standing *neighbors = cleave_alloc(v, cleave_degree(v), sizeof *neighbors);
    cleave_phase(v, "peel");
    standing own = announce(v, cleave_degree(v));
    while (cleave_wait(v, end)) {
        for (cleave_message m; cleave_next_message(v, &m);)
            neighbors[m.port] = (standing){cleave_take(&m), cleave_round(v)};
        uint64_t level = next_level(v, neighbors, own.level);
        if (level < own.level && cleave_round(v) < end) own = announce(v, level);
    }
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        outgoing[port] = points_away(v, port, own, neighbors[port]);
    cleave_free(neighbors);
    return (uint32_t)own.level;
}
