/* Dinic's algorithm on an orientation, with a target that rises whenever the flow is stuck. The
 * orientation only proves the number. It never reaches a vertex or a result. */
#include "graph/density.h"

#include <stdlib.h>

#include "support/memory.h"

typedef struct {
    const graph *g;
    uint32_t target;
    uint32_t *tail; /* By edge. */
    uint32_t *out_degree, *level, *next_port;
    uint32_t *list; /* The queue of the search, and then the stack of the path. */
} flow;

/* Gives levels to all that the overloaded vertices reach, and tells whether any is overloaded. If
 * none of those reached has room, their edges stay among them, and so they prove a higher
 * target. */
static bool find_levels(flow *f) {
    const graph *g = f->g;
    uint64_t count = 0, edges = 0;
    bool room = false;
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        f->next_port[v] = g->first_port[v];
        f->level[v] = f->out_degree[v] > f->target ? 0 : GRAPH_NONE;
        if (f->level[v] == 0) f->list[count++] = v;
    }
    for (uint32_t next = 0; next < count; next++) {
        uint32_t v = f->list[next];
        edges += f->out_degree[v];
        room |= f->out_degree[v] < f->target;
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
            graph_port p = g->ports[port];
            if (f->tail[p.edge] != v || f->level[p.neighbor] != GRAPH_NONE) continue;
            f->level[p.neighbor] = f->level[v] + 1;
            f->list[count++] = p.neighbor;
        }
    }
    if (count && !room) f->target = (uint32_t)((edges + count - 1) / count);
    return count > 0;
}

/* Reverses one path from `source` down the levels to a vertex with room, if there is one. */
static bool relieve(flow *f, uint32_t source) {
    const graph *g = f->g;
    uint32_t depth = 0, v = source;
    while (f->out_degree[v] >= f->target) {
        if (f->next_port[v] == g->first_port[v + 1]) {
            if (depth == 0) return false;
            v = f->list[--depth];
            f->next_port[v]++;
            continue;
        }
        graph_port p = g->ports[f->next_port[v]];
        if (f->tail[p.edge] == v && f->level[p.neighbor] == f->level[v] + 1) {
            f->list[depth++] = v;
            v = p.neighbor;
        } else {
            f->next_port[v]++;
        }
    }
    f->out_degree[source]--;
    f->out_degree[v]++;
    while (depth-- > 0) {
        graph_port p = g->ports[f->next_port[f->list[depth]]];
        f->tail[p.edge] = p.neighbor;
    }
    return true;
}

uint32_t graph_density(const graph *g) {
    size_t n = g->vertex_count;
    uint32_t *memory = memory_zeroed(4 * n + g->edge_count, sizeof *memory);
    flow f = {g, 0, memory + 4 * n, memory, memory + n, memory + 2 * n, memory + 3 * n};
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        graph_edge e = g->edges[edge];
        f.tail[edge] = f.out_degree[e.source] <= f.out_degree[e.target] ? e.source : e.target;
        f.out_degree[f.tail[edge]]++;
    }
    while (find_levels(&f))
        for (uint32_t v = 0; v < n; v++)
            while (f.out_degree[v] > f.target && relieve(&f, v)) continue;
    free(memory);
    return f.target;
}
