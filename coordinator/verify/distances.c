/* Verifies the distances from one root, against Dijkstra's algorithm. */
#include <math.h>
#include <stdlib.h>

#include "support/memory.h"
#include "verify/verifiers.h"

/* Sums of real weights depend on the order of adding, so those may differ by this share. */
static const double TOLERANCE = 1e-9;

/* ---- The root ---- */

static const char *root_key(const task *t) { return task_setting(t, "root") ? "root" : "source"; }

bool distances_can_be_checked(const graph *g, const task *t, error *err) {
    const char *label = task_setting(t, root_key(t));
    if (label && graph_find_vertex(g, text_view(label)) == GRAPH_NONE)
        return error_set(err, "--set %s: the graph has no vertex %s", root_key(t),
                         text_quote(text_view(label)).text);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (graph_weight(g, edge) < 0)
            return error_set(err,
                             "edge %s - %s has a negative weight. A path could cross it back and "
                             "forth for ever, so there are no shortest paths",
                             graph_name(g, g->edges[edge].source).text,
                             graph_name(g, g->edges[edge].target).text);
    return true;
}

/* Unless it is named, it is the first vertex at distance 0, or else the first of all. */
static uint32_t find_root(const task *t, const answer *a, verdict *v) {
    const graph *g = v->graph;
    const char *label = task_setting(t, root_key(t));
    if (label) return graph_find_vertex(g, text_view(label));
    uint32_t root = 0;
    while (root < g->vertex_count && value_compare(answer_value(a, root), (output_value){0}) != 0)
        root++;
    if (root == g->vertex_count) root = 0;
    error_set(&v->note, "vertex %s was taken for the root; --set root=LABEL names one",
              graph_name(g, root).text);
    return root;
}

/* ---- Dijkstra's algorithm ---- */

typedef struct {
    double distance;
    uint32_t vertex;
} entry;

/* A binary heap. A vertex is added again whenever its distance falls. */
typedef struct {
    entry *entries;
    size_t count, capacity;
} heap;

static void push(heap *h, entry added) {
    h->entries = memory_grow(h->entries, &h->capacity, h->count + 1, sizeof added);
    size_t at = h->count++;
    for (; at > 0 && h->entries[(at - 1) / 2].distance > added.distance; at = (at - 1) / 2)
        h->entries[at] = h->entries[(at - 1) / 2];
    h->entries[at] = added;
}

static entry pop(heap *h) {
    entry nearest = h->entries[0], last = h->entries[--h->count];
    size_t at = 0;
    for (size_t child = 1; child < h->count; at = child, child = 2 * at + 1) {
        child +=
            child + 1 < h->count && h->entries[child + 1].distance < h->entries[child].distance;
        if (h->entries[child].distance >= last.distance) break;
        h->entries[at] = h->entries[child];
    }
    h->entries[at] = last;
    return nearest;
}

static double *distances_from(const graph *g, uint32_t root) {
    double *distance = memory_zeroed(g->vertex_count, sizeof *distance);
    heap h = {0};
    for (uint32_t u = 0; u < g->vertex_count; u++) distance[u] = u == root ? 0 : INFINITY;
    for (push(&h, (entry){0, root}); h.count;) {
        entry e = pop(&h);
        if (e.distance > distance[e.vertex]) continue;
        for (uint32_t port = g->first_port[e.vertex]; port < g->first_port[e.vertex + 1]; port++) {
            entry next = {e.distance + graph_weight(g, g->ports[port].edge),
                          g->ports[port].neighbor};
            if (next.distance >= distance[next.vertex]) continue;
            distance[next.vertex] = next.distance;
            push(&h, next);
        }
    }
    free(h.entries);
    return distance;
}

/* ---- Comparing ---- */

static bool has_whole_weights(const graph *g) {
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        if (graph_weight(g, edge) != floor(graph_weight(g, edge))) return false;
    return true;
}

static bool matches(output_value given, double distance, bool whole_weights) {
    if (given.kind == VALUE_TEXT) return false;
    if (isinf(distance)) return value_number(given) == distance;
    double slack = whole_weights && distance < 0x1p53 ? 0 : TOLERANCE * distance;
    return fabsl(value_number(given) - distance) <= slack;
}

void verify_distances(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    if (g->vertex_count == 0) return;
    uint32_t root = find_root(t, a, v);
    if (root == GRAPH_NONE) {
        v->damage_unknown = true;
        verdict_blame(v, "the root is faulty, so the survivors have no distances from it");
        return;
    }
    double *distance = distances_from(g, root);
    bool whole_weights = has_whole_weights(g);
    v->is_weight = true;
    for (uint32_t u = 0; u < g->vertex_count; u++) {
        output_value given = answer_value(a, u);
        bool decided = value_is_decided(given);
        if (decided && given.kind != VALUE_TEXT && isfinite(value_number(given)))
            v->weight = fmax(v->weight, (double)value_number(given));
        if (decided ? matches(given, distance[u], whole_weights) : isinf(distance[u])) continue;
        verdict_blame_vertex(v, u, decided ? DAMAGE_WRONG : DAMAGE_UNDECIDED,
                             "its distance from %s is %s, and it has %s", graph_name(g, root).text,
                             value_name(value_from_weight(distance[u])).text,
                             decided ? value_name(given).text : "no value");
    }
    free(distance);
}
