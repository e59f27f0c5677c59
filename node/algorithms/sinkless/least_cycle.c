/* Every node is the origin of a breadth-first search, in which each node passes on the least path
 * that reached it. Two paths that left the origin by different edges close a cycle where they meet.
 * The least cycle then goes back up the tree of the search. */
#include "sinkless/least_cycle.h"

#include <stdlib.h>
#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"

/* Each edge is the cleave_edge_id at the end by which the walk enters it. */
typedef struct {
    uint32_t length;
    uint64_t *edges;
} walk;

typedef struct {
    uint64_t origin;
    uint32_t port; /* That the path came in on. */
    walk path, cycle;
} visit;

/* The visits at one distance from their origins, sorted by origin. */
typedef struct {
    visit *visits;
    size_t count, capacity; /* The visits' paths follow them in the same block. */
} layer;

/* ---- The order of walks ---- */

static uint64_t least_edge_not_in(walk w, walk other) {
    uint64_t least = UINT64_MAX;
    for (uint32_t i = 0; i < w.length; i++) {
        bool shared = w.edges[i] / 2 >= least / 2;
        for (uint32_t j = 0; j < other.length && !shared; j++)
            shared = w.edges[i] / 2 == other.edges[j] / 2;
        if (!shared) least = w.edges[i];
    }
    return least;
}

static int compare_walks(walk a, walk b) {
    uint64_t x = a.length == b.length ? least_edge_not_in(a, b) : a.length;
    uint64_t y = a.length == b.length ? least_edge_not_in(b, a) : b.length;
    return (x > y) - (x < y);
}

static int by_origin(const void *a, const void *b) {
    uint64_t x = ((const visit *)a)->origin, y = ((const visit *)b)->origin;
    return (x > y) - (x < y);
}

static int by_origin_and_path(const void *a, const void *b) {
    int order = by_origin(a, b);
    return order ? order : compare_walks(((const visit *)a)->path, ((const visit *)b)->path);
}

static void keep_least(cleave_vertex *v, visit *at, walk cycle) {
    if (at->cycle.length && compare_walks(cycle, at->cycle) >= 0) return;
    cleave_free(at->cycle.edges);
    at->cycle = (walk){cycle.length, cleave_alloc(v, cycle.length, sizeof *cycle.edges)};
    memcpy(at->cycle.edges, cycle.edges, cycle.length * sizeof *cycle.edges);
}

/* Another path to the same node closes a cycle if it left the origin by another edge. The cycle
 * goes out along one path and back along the other, in its own direction. */
static bool meet(cleave_vertex *v, visit *at, walk other) {
    walk out = at->path, back = other;
    if (!out.length || out.edges[0] / 2 == back.edges[0] / 2) return false;
    uint64_t least_out = least_edge_not_in(out, back), least_back = least_edge_not_in(back, out);
    if ((least_out < least_back ? least_out : least_back ^ 1) % 2) out = other, back = at->path;
    uint64_t edges[2 * MAX_RADIUS];
    walk cycle = {out.length + back.length, edges};
    memcpy(edges, out.edges, out.length * sizeof *edges);
    for (uint32_t i = 0; i < back.length; i++) edges[cycle.length - 1 - i] = back.edges[i] ^ 1;
    keep_least(v, at, cycle);
    return true;
}

/* ---- Outward ---- */

static visit *find(const layer *l, uint64_t origin) {
    return bsearch(&(visit){.origin = origin}, l->visits, l->count, sizeof(visit), by_origin);
}

static void make_room(cleave_vertex *v, layer *l, uint32_t length) {
    layer old = *l;
    l->capacity = 2 * l->count + 4;
    l->visits = cleave_alloc(v, l->capacity, sizeof(visit) + length * sizeof(uint64_t));
    for (size_t i = 0; i < l->capacity; i++) {
        uint64_t *edges = (uint64_t *)(l->visits + l->capacity) + i * length;
        if (i < old.count) l->visits[i] = old.visits[i];
        if (i < old.count) memcpy(edges, old.visits[i].path.edges, length * sizeof *edges);
        l->visits[i].path = (walk){length, edges};
    }
    cleave_free(old.visits);
}

/* A path comes without its last edge, which is the one that carried it. One whose origin was here a
 * round ago closes an odd cycle, and is not kept. */
static layer read_paths(cleave_vertex *v, const layer *previous, uint32_t length) {
    layer l = {0};
    make_room(v, &l, length);
    for (cleave_message m; cleave_next_message(v, &m);) {
        while (m.size) {
            if (l.count == l.capacity) make_room(v, &l, length);
            visit *arrival = &l.visits[l.count];
            *arrival = (visit){cleave_take(&m), m.port, arrival->path};
            for (uint32_t i = 0; i + 1 < length; i++) arrival->path.edges[i] = cleave_take(&m);
            arrival->path.edges[length - 1] = cleave_edge_id(v, m.port) ^ 1;
            visit *earlier = find(previous, arrival->origin);
            if (earlier) meet(v, earlier, arrival->path);
            l.count += !earlier;
        }
    }
    qsort(l.visits, l.count, sizeof(visit), by_origin_and_path);
    return l;
}

/* `arrivals` holds one origin's paths, the least first. It goes on wherever none came from. */
static void pass_on(cleave_vertex *v, const visit *arrivals, size_t count) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        size_t i = 0;
        while (i < count && arrivals[i].port != port) i++;
        if (i < count) continue;
        cleave_send(v, port, arrivals->origin);
        cleave_send_words(v, port, arrivals->path.edges, arrivals->path.length);
    }
}

/* On the way back a layer matters only for its ports and cycles. */
static void drop_paths(cleave_vertex *v, layer *l, bool only_cycles) {
    size_t kept = 0;
    for (size_t i = 0; i < l->count; i++)
        if (!only_cycles || l->visits[i].cycle.length) l->visits[kept++] = l->visits[i];
    visit *visits = memcpy(cleave_alloc(v, kept, sizeof(visit)), l->visits, kept * sizeof(visit));
    cleave_free(l->visits);
    *l = (layer){visits, kept};
}

static layer advance(cleave_vertex *v, layer *previous, uint32_t distance, uint32_t radius) {
    layer l = read_paths(v, previous, distance);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < l.count; first = end) {
        visit *least = &l.visits[first];
        bool closed = false;
        for (end = first + 1; end < l.count && l.visits[end].origin == least->origin; end++)
            closed = closed || meet(v, least, l.visits[end].path);
        if (!closed && distance < radius) pass_on(v, least, end - first);
        l.visits[kept++] = *least;
    }
    l.count = kept;
    drop_paths(v, previous, false);
    if (distance == radius) drop_paths(v, &l, true);
    return l;
}

/* ---- Back ---- */

static void report(cleave_vertex *v, const layer *l) {
    for (const visit *at = l->visits; at < l->visits + l->count; at++) {
        if (!at->cycle.length) continue;
        cleave_send(v, at->port, at->origin, at->cycle.length);
        cleave_send_words(v, at->port, at->cycle.edges, at->cycle.length);
    }
}

static void read_reports(cleave_vertex *v, const layer *l) {
    for (cleave_message m; cleave_next_message(v, &m);) {
        while (m.size) {
            visit *at = find(l, cleave_take(&m));
            uint64_t edges[2 * MAX_RADIUS];
            walk cycle = {(uint32_t)smaller(cleave_take(&m), 2 * MAX_RADIUS), edges};
            for (uint32_t i = 0; i < cycle.length; i++) cycle.edges[i] = cleave_take(&m);
            if (at && cycle.length) keep_least(v, at, cycle);
        }
    }
}

/* It runs as a child, so that its memory goes when it ends. */
static void search(cleave_vertex *v, const void *context, uint64_t *leaves_by) {
    uint32_t radius = *(const uint32_t *)context;
    layer *layers = cleave_alloc(v, (size_t)radius + 1, sizeof *layers);
    layers[0] = (layer){cleave_alloc(v, 1, sizeof(visit)), 1};
    layers[0].visits->origin = cleave_child_id(v);
    cleave_broadcast(v, cleave_child_id(v));
    for (uint32_t distance = 1; distance <= radius; distance++) {
        cleave_next_round(v);
        layers[distance] = advance(v, &layers[distance - 1], distance, radius);
    }
    for (uint32_t distance = radius; distance > 0; distance--) {
        report(v, &layers[distance]);
        cleave_next_round(v);
        read_reports(v, &layers[distance - 1]);
    }
    walk own = layers[0].visits->cycle;
    for (uint32_t port = 0; own.length && port < cleave_degree(v); port++)
        leaves_by[port] = cleave_edge_id(v, port) == own.edges[0];
}

uint32_t least_cycle(cleave_vertex *v, const bool *live, uint32_t radius) {
    uint64_t end = cleave_round(v) + 2 * (uint64_t)radius, *leaves_by = port_values(v, false);
    uint32_t *groups = port_groups(v), count = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        groups[port] = live[port] ? 0 : CLEAVE_NONE;
        count += live[port];
    }
    if (count >= 2) cleave_partition(v, groups, search, &radius, leaves_by);
    cleave_sleep_until(v, end);
    return find_port(v, leaves_by, true);
}
