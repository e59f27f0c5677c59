#include "graph/repeats.h"

#include <math.h>
#include <stdlib.h>

#include "support/memory.h"

/* The edge that last led from v to the port's neighbour, or GRAPH_NONE. `last_port_after` has an
 * entry per vertex, and the calls come in the order of the ports. */
static uint32_t earlier_edge(const graph *g, uint32_t v, uint32_t port, uint32_t *last_port_after) {
    uint32_t *entry = &last_port_after[g->ports[port].neighbor], after = *entry;
    *entry = port + 1;
    return after > g->first_port[v] ? g->ports[after - 1].edge : GRAPH_NONE;
}

uint32_t repeats_mark_all(graph *g) {
    uint32_t *last_port_after = memory_zeroed(g->vertex_count, sizeof *last_port_after), marked = 0;
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
            if (g->ports[port].neighbor < v) continue;
            uint32_t earlier = earlier_edge(g, v, port, last_port_after);
            if (earlier == GRAPH_NONE) continue;
            /* An earlier edge that is marked is no mirror image either: this one is the third. */
            graph_edge *e = &g->edges[g->ports[port].edge], before = g->edges[earlier];
            g->merged_parallel_edges |= before.source != e->target || before.target != e->source;
            *e = (graph_edge){v, v};
            marked++;
        }
    }
    free(last_port_after);
    return marked;
}

uint32_t repeats_mark_mirrors(graph *g) {
    /* By neighbour: the edges to it so far, less the edges from it. */
    int32_t *surplus = memory_zeroed(g->vertex_count, sizeof *surplus);
    uint32_t marked = 0;
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        const graph_port *first = g->ports + g->first_port[v], *end = first + graph_degree(g, v);
        for (const graph_port *p = first; p < end; p++) surplus[p->neighbor] = 0;
        for (const graph_port *p = first; p < end; p++) {
            if (p->neighbor < v) continue;
            int32_t step = g->edges[p->edge].source == v ? 1 : -1;
            bool is_mirror = surplus[p->neighbor] * step < 0;
            surplus[p->neighbor] += step;
            if (is_mirror) g->edges[p->edge] = (graph_edge){v, v};
            marked += is_mirror;
        }
    }
    free(surplus);
    return marked;
}

/* The edges to one neighbour that stay. A mirror image takes the first of them off the queue. */
typedef struct {
    uint32_t first, last;
} edge_queue;

/* A sum past 2^53 has to be exact, as a weight in a file has to be. */
static bool merge_weight(double *kept, double other, weight_merge how) {
    double sum = *kept + other;
    if (how == MERGE_EQUAL) return *kept == other;
    if (how == MERGE_SUM && fabs(sum) >= 0x1p53 && (sum - other != *kept || sum - *kept != other))
        return false;
    *kept = how == MERGE_SUM ? sum : how == MERGE_MIN ? fmin(*kept, other) : fmax(*kept, other);
    return true;
}

static bool merge_weights_at(graph *g, uint32_t v, bool mirrors, weight_merge how,
                             edge_queue *queues, uint32_t *next, uint32_t edges[2]) {
    const graph_port *first = g->ports + g->first_port[v], *end = first + graph_degree(g, v);
    for (const graph_port *p = first; p < end; p++) queues[p->neighbor].first = GRAPH_NONE;
    for (const graph_port *p = first; p < end; p++) {
        edge_queue *q = &queues[p->neighbor];
        if (p->neighbor < v) continue;
        if (g->edges[p->edge].source != g->edges[p->edge].target) {
            *(q->first == GRAPH_NONE ? &q->first : &next[q->last]) = p->edge;
            next[q->last = p->edge] = GRAPH_NONE;
            continue;
        }
        edges[0] = q->first, edges[1] = p->edge;
        if (!merge_weight(&g->weights[edges[0]], g->weights[edges[1]], how)) return false;
        if (mirrors) q->first = next[q->first];
    }
    return true;
}

bool repeats_merge_weights(graph *g, bool mirrors, weight_merge how, uint32_t edges[2]) {
    edge_queue *queues = memory_zeroed(g->vertex_count, sizeof *queues);
    uint32_t *next = memory_zeroed(g->edge_count, sizeof *next);
    bool merged = true;
    for (uint32_t v = 0; v < g->vertex_count && merged; v++)
        merged = merge_weights_at(g, v, mirrors, how, queues, next, edges);
    free(queues);
    free(next);
    return merged;
}

void repeats_number(graph *g) {
    uint32_t *last_port_after = memory_zeroed(g->vertex_count, sizeof *last_port_after);
    graph_copy *copies = memory_zeroed(g->edge_count, sizeof *copies);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
            if (g->ports[port].neighbor < v) continue;
            uint32_t edge = g->ports[port].edge,
                     earlier = earlier_edge(g, v, port, last_port_after);
            copies[edge] = (graph_copy){1, edge, GRAPH_NONE};
            if (earlier == GRAPH_NONE) continue;
            copies[edge].number += copies[earlier].number;
            copies[edge].first = copies[earlier].first;
            copies[earlier].next = edge;
            if (copies[edge].number > g->multiplicity) g->multiplicity = copies[edge].number;
        }
    }
    free(last_port_after);
    if (g->multiplicity > 1)
        g->copies = copies;
    else
        free(copies);
}

bool repeats_are_all_mirrors(const graph *g) {
    if (g->multiplicity != 2) return false;
    uint32_t pairs = 0;
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        pairs += g->edges[edge].source == g->edges[g->copies[edge].first].target;
    return 2 * pairs == g->edge_count;
}
