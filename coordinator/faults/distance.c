/* How far each vertex lies from the faults that the algorithm could see. */
#include <stdlib.h>

#include "faults/faults.h"
#include "support/memory.h"

typedef struct {
    uint32_t *hops, *queue, count;
} search;

static void reach(search *s, uint32_t v, uint32_t hops) {
    if (v == GRAPH_NONE || s->hops[v] != GRAPH_NONE) return;
    s->hops[v] = hops;
    s->queue[s->count++] = v;
}

uint32_t *faults_distances(const fault_list *list, const fault_event *events, size_t count,
                           const graph *g) {
    search s = {memory_zeroed(g->vertex_count, sizeof *s.hops),
                memory_zeroed(g->vertex_count, sizeof *s.queue)};
    memset(s.hops, 0xff, g->vertex_count * sizeof *s.hops);
    for (size_t i = 0; i < count; i++) {
        if (!list->items[events[i].fault].kind->visible) continue;
        reach(&s, events[i].vertex, 0);
        reach(&s, events[i].other, 0);
    }
    for (uint32_t next = 0; next < s.count; next++) {
        uint32_t v = s.queue[next];
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++)
            reach(&s, g->ports[port].neighbor, s.hops[v] + 1);
    }
    free(s.queue);
    return s.hops;
}
