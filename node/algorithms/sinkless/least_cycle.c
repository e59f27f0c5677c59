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
    size_t count;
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

static void keep_least(visit *at, walk cycle) {
    if (!at->cycle.length || compare_walks(cycle, at->cycle) < 0) at->cycle = cycle;
}

/* Out along one path and back along the other, in the cycle's own direction. */
static walk close_cycle(cleave_vertex *v, walk out, walk back) {
    uint64_t least_out = least_edge_not_in(out, back), least_back = least_edge_not_in(back, out);
    if ((least_out < least_back ? least_out : least_back ^ 1) % 2) return close_cycle(v, back, out);
    walk cycle = {out.length + back.length};
    cycle.edges = cleave_alloc(v, cycle.length, sizeof *cycle.edges);
    memcpy(cycle.edges, out.edges, out.length * sizeof *out.edges);
    for (uint32_t i = 0; i < back.length; i++)
        cycle.edges[cycle.length - 1 - i] = back.edges[i] ^ 1;
    return cycle;
}

/* ---- Outward ---- */

static visit *find(const layer *l, uint64_t origin) {
    return bsearch(&(visit){.origin = origin}, l->visits, l->count, sizeof(visit), by_origin);
}

/* A path comes without its last edge, which is the one that carried it. */
static layer read_paths(cleave_vertex *v, uint32_t length) {
    size_t count = 0;
    for (cleave_message m; cleave_next_message(v, &m);)
        for (; m.size; count++)
            for (uint32_t i = 0; i < length; i++) cleave_take(&m);
    layer l = {cleave_alloc(v, count, sizeof(visit))};
    uint64_t *edges = cleave_alloc(v, count * length, sizeof *edges);
    for (cleave_message m; cleave_next_message(v, &m);) {
        for (; m.size; edges += length) {
            l.visits[l.count++] = (visit){cleave_take(&m), m.port, {length, edges}};
            for (uint32_t i = 0; i + 1 < length; i++) edges[i] = cleave_take(&m);
            edges[length - 1] = cleave_edge_id(v, m.port) ^ 1;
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

/* The least of the `arrivals` that left the origin by another edge than `at` closes a cycle. */
static void meet(cleave_vertex *v, visit *at, const visit *arrivals, size_t count) {
    for (const visit *other = arrivals; at->path.length && other < arrivals + count; other++) {
        if (other->path.edges[0] / 2 == at->path.edges[0] / 2) continue;
        keep_least(at, close_cycle(v, at->path, other->path));
        return;
    }
}

static layer advance(cleave_vertex *v, const layer *previous, uint32_t distance, uint32_t radius) {
    layer l = read_paths(v, distance);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < l.count; first = end) {
        visit *least = &l.visits[first], *earlier = find(previous, least->origin);
        while (end < l.count && l.visits[end].origin == least->origin) end++;
        meet(v, earlier ? earlier : least, least, end - first);
        if (earlier) continue;
        if (!least->cycle.length && distance < radius) pass_on(v, least, end - first);
        l.visits[kept++] = *least;
    }
    return (layer){l.visits, kept};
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
            uint64_t length = cleave_take(&m);
            walk cycle = {(uint32_t)smaller(length, m.size)};
            cycle.edges = cleave_alloc(v, cycle.length, sizeof *cycle.edges);
            for (uint32_t i = 0; i < cycle.length; i++) cycle.edges[i] = cleave_take(&m);
            if (at && cycle.length) keep_least(at, cycle);
        }
    }
}

/* It runs as a child, so that its memory goes when it ends. */
static void search(cleave_vertex *v, const void *context, uint64_t *leaves_by) {
    uint32_t radius = *(const uint32_t *)context;
    layer *layers = cleave_alloc(v, (size_t)radius + 1, sizeof *layers);
    visit own = {cleave_child_id(v)};
    layers[0] = (layer){&own, 1};
    cleave_broadcast(v, own.origin);
    for (uint32_t distance = 1; distance <= radius; distance++) {
        cleave_next_round(v);
        layers[distance] = advance(v, &layers[distance - 1], distance, radius);
    }
    for (uint32_t distance = radius; distance > 0; distance--) {
        report(v, &layers[distance]);
        cleave_next_round(v);
        read_reports(v, &layers[distance - 1]);
    }
    for (uint32_t port = 0; own.cycle.length && port < cleave_degree(v); port++)
        leaves_by[port] = cleave_edge_id(v, port) == own.cycle.edges[0];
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
