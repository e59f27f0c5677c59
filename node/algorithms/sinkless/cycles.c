/* Every needy node is the origin of a breadth-first flood. Up to a small depth every flood is
 * passed on. Beyond it a node passes on only an origin that ranks before all it has seen, so each
 * flood covers a region of its own, and a node stores at most one flood per round.
 *
 * An edge on which two branches of a flood meet closes a cycle. Cycles are ordered by origin, and
 * then by that edge. A report goes back along both branches: on one, each node is to leave by the
 * edge that the report came in on, and on the other by the edge to its parent. Where the branches
 * join, the first kind of report goes on, so the nodes from there to the origin point toward the
 * cycle. In the end each node follows the least report that it holds.
 *
 * Both ends of a claimed edge hold the report behind the claim. So the other end is served too. If
 * it claimed the same edge, both would follow the same report, which gives the edge one direction.
 * A wave that cuts a report off is as fast as the report, and serves the nodes ahead instead. */
#include "sinkless/cycles.h"

#include <stdlib.h>

#include "common/arithmetic.h"

enum {
    FIRST_RADIUS = 2,
    /* A stage passes on every flood for this fraction of its radius. That bounds the time for any
     * IDs, and a node stores floods from only about the fourth root of the nodes in its ball. */
    FULL_DEPTH_DIVISOR = 4,
};

typedef struct {
    uint64_t edge;   /* The ID of the edge that closes the cycle, or NO_CYCLE. */
    uint32_t port;   /* The port that the report came in on, or that of the closing edge. */
    bool to_parent;  /* The cycle leaves by the parent, and not by `port`. */
    bool tells_port; /* The other end of the closing edge has yet to learn of the cycle. */
} report;

#define NO_CYCLE UINT64_MAX

/* A flood as one node has seen it. */
typedef struct {
    uint64_t origin;
    uint32_t parent_port;
    report least;
} visit;

/* The visits at one distance from their origins, sorted by origin. */
typedef struct {
    visit *visits;
    size_t count;
} layer;

typedef struct {
    claims *claims;
    uint32_t radius, full_depth;
    layer *layers;       /* By distance, from 0 to the radius. */
    uint64_t least_rank; /* The least rank of any origin that has reached this node. */
} search;

/* A fixed permutation of the IDs. In their own order, IDs that rise along the graph would make
 * regions as thin as paths, which hold no cycle. */
static uint64_t rank_of(uint64_t origin) {
    uint64_t rank = (origin + 1) * 0x9e3779b97f4a7c15U;
    rank = (rank ^ rank >> 32) * 0x9e3779b97f4a7c15U;
    return rank ^ rank >> 32;
}

static int by_origin(const void *a, const void *b) {
    uint64_t x = ((const visit *)a)->origin, y = ((const visit *)b)->origin;
    return (x > y) - (x < y);
}

static int by_origin_and_port(const void *a, const void *b) {
    uint32_t x = ((const visit *)a)->parent_port, y = ((const visit *)b)->parent_port;
    int order = by_origin(a, b);
    return order ? order : (x > y) - (x < y);
}

static visit *find(const layer *l, uint64_t origin) {
    return bsearch(&(visit){.origin = origin}, l->visits, l->count, sizeof(visit), by_origin);
}

static void keep_least(visit *at, report r) {
    if (r.edge < at->least.edge || (r.edge == at->least.edge && !r.to_parent)) at->least = r;
}

/* ---- Floods ---- */

/* Returns a visit for each flood that arrives. A flood that was already here a round ago gets none:
 * it closes an odd cycle, which both ends of the edge see. */
static layer read_floods(const search *s, const layer *previous) {
    cleave_vertex *v = s->claims->v;
    size_t most = 0;
    for (cleave_message m; cleave_next_message(v, &m);) most += divide_up(m.size, 2);
    layer arrivals = {cleave_alloc(v, most, sizeof(visit)), 0};
    for (cleave_message m; cleave_next_message(v, &m);) {
        uint64_t end = cleave_edge_id(v, m.port);
        while (s->claims->live[m.port] && cleave_take(&m) == TAG_FLOOD) {
            uint64_t origin = cleave_take(&m);
            visit *earlier = find(previous, origin);
            if (earlier)
                keep_least(earlier, (report){end / 2, m.port, .to_parent = end % 2});
            else
                arrivals.visits[arrivals.count++] = (visit){origin, m.port, {NO_CYCLE}};
        }
    }
    qsort(arrivals.visits, arrivals.count, sizeof(visit), by_origin_and_port);
    return arrivals;
}

/* Sends one origin's flood on every live edge by which none of its `arrivals` came. */
static void forward_flood(const claims *c, const visit *arrivals, size_t count) {
    size_t next = 0;
    for (uint32_t port = 0; port < cleave_degree(c->v); port++) {
        if (next < count && arrivals[next].parent_port == port)
            next++;
        else if (c->live[port])
            cleave_send(c->v, port, TAG_FLOOD, arrivals->origin);
    }
}

/* The first of one origin's arrivals is the visit, and each other one closes an even cycle. */
static visit merge_arrivals(const cleave_vertex *v, const visit *arrivals, size_t count) {
    visit first = arrivals[0];
    for (size_t i = 1; i < count; i++) {
        uint32_t port = arrivals[i].parent_port;
        keep_least(&first, (report){cleave_edge_id(v, port) / 2, port, .to_parent = true,
                                    .tells_port = true});
    }
    return first;
}

static void advance(search *s, uint32_t distance) {
    cleave_vertex *v = s->claims->v;
    layer arrivals = read_floods(s, &s->layers[distance - 1]);
    visit *all = arrivals.visits;
    size_t kept = 0;
    for (size_t i = 0; i < arrivals.count; i++)
        s->least_rank = smaller(s->least_rank, rank_of(all[i].origin));
    for (size_t first = 0, end = 0; first < arrivals.count; first = end) {
        while (end < arrivals.count && all[end].origin == all[first].origin) end++;
        if (distance > s->full_depth && rank_of(all[first].origin) != s->least_rank) continue;
        if (distance < s->radius) forward_flood(s->claims, all + first, end - first);
        all[kept++] = merge_arrivals(v, all + first, end - first);
    }
    s->layers[distance] = (layer){cleave_alloc(v, kept, sizeof(visit)), kept};
    for (size_t i = 0; i < kept; i++) s->layers[distance].visits[i] = all[i];
    cleave_free(all);
}

/* ---- Reports ---- */

static void send_reports(cleave_vertex *v, const layer *l) {
    for (const visit *at = l->visits; at < l->visits + l->count; at++) {
        report r = at->least;
        if (r.edge == NO_CYCLE) continue;
        cleave_send(v, at->parent_port, TAG_REPORT, at->origin, r.edge, r.to_parent);
        if (r.tells_port) cleave_send(v, r.port, TAG_REPORT, at->origin, r.edge, false);
    }
}

static void read_reports(const claims *c, const layer *l) {
    for (cleave_message m; cleave_next_message(c->v, &m);) {
        while (c->live[m.port] && cleave_take(&m) == TAG_REPORT) {
            visit *at = find(l, cleave_take(&m));
            uint64_t edge = cleave_take(&m);
            bool to_parent = cleave_take(&m);
            if (at) keep_least(at, (report){edge, m.port, to_parent});
        }
    }
}

/* The port that the least report points to, or CLEAVE_NONE. */
static uint32_t port_to_claim(const search *s) {
    const visit *least = NULL;
    for (const layer *l = s->layers; l <= s->layers + s->radius; l++)
        for (const visit *at = l->visits; at < l->visits + l->count; at++)
            if (at->least.edge != NO_CYCLE && (!least || at->origin < least->origin)) least = at;
    if (!least) return CLEAVE_NONE;
    return least->least.to_parent ? least->parent_port : least->least.port;
}

/* ---- Stages ---- */

/* Ends the round, and tells whether the node is still needy in the next. */
static bool still_needy(claims *c) {
    cleave_next_round(c->v);
    claims_read(c);
    return c->needy;
}

static uint32_t flood_and_report(search *s) {
    forward_flood(s->claims, s->layers[0].visits, 1);
    for (uint32_t distance = 1; distance <= s->radius; distance++) {
        if (!still_needy(s->claims)) return CLEAVE_NONE;
        advance(s, distance);
    }
    for (uint32_t distance = s->radius; distance > 0; distance--) {
        send_reports(s->claims->v, &s->layers[distance]);
        if (!still_needy(s->claims)) return CLEAVE_NONE;
        read_reports(s->claims, &s->layers[distance - 1]);
    }
    return port_to_claim(s);
}

static void run_stage(claims *c, uint32_t radius, uint32_t full_depth) {
    if (!c->needy) return;
    visit own = {cleave_child_id(c->v), CLEAVE_NONE, {NO_CYCLE}};
    layer *layers = cleave_alloc(c->v, (size_t)radius + 1, sizeof *layers);
    layers[0] = (layer){&own, 1};
    search s = {c, radius, full_depth, layers, rank_of(own.origin)};
    claims_take(c, flood_and_report(&s), BY_SHORT_CYCLE);
    for (uint32_t distance = 1; distance <= radius; distance++)
        cleave_free(layers[distance].visits);
    cleave_free(layers);
}

uint32_t cycles_radius(const cleave_vertex *v, uint32_t branching) {
    return (uint32_t)round_up(log_base(branching, cleave_known(v)->edges)) + 1;
}

uint64_t cycles_search_rounds(uint32_t radius) { return 2 * (uint64_t)radius; }

void cycles_search(claims *c, uint32_t radius) { run_stage(c, radius, radius); }

uint64_t cycles_stages_rounds(uint32_t radius) {
    uint64_t rounds = 2 * cycles_search_rounds(radius) + radius;
    for (uint32_t r = FIRST_RADIUS; r < radius; r *= 2) rounds += cycles_search_rounds(r);
    return rounds;
}

/* The waves get time to spread before the last search, which is the costly one. */
void cycles_search_in_stages(claims *c, uint32_t radius) {
    for (uint32_t r = FIRST_RADIUS; r < radius; r *= 2) run_stage(c, r, r / FULL_DEPTH_DIVISOR);
    run_stage(c, radius, radius / FULL_DEPTH_DIVISOR);
    claims_await(c, cleave_round(c->v) + radius);
    cycles_search(c, radius);
}
