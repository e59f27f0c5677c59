/* Collects each vertex's outputs and counters, exactly as the vertex gave them. */
#include <string.h>

#include "run/state.h"
#include "support/memory.h"

void collect_ask(run *r, uint32_t process) {
    wire_begin(&r->frame, FRAME_COLLECT);
    if (!r->processes[process].counted) hosts_relay(r, process);
}

void collect_start(run *r) {
    outputs *all = &r->record->outputs;
    all->vertex_values = memory_zeroed(r->graph->vertex_count, sizeof(uint64_t));
    all->port_values = memory_zeroed(2 * (size_t)r->graph->edge_count, sizeof(uint64_t));
    r->shortfall_vertex = GRAPH_NONE;
    for (uint32_t process = 0; process < r->plan.process_count; process++) collect_ask(r, process);
    run_go_on(r);
}

static run_counter *find_counter(run_record *record, const char *name) {
    size_t at = 0, count = record->counter_count;
    while (at < count && strcmp(record->counters[at].name, name) < 0) at++;
    if (at < count && strcmp(record->counters[at].name, name) == 0) return &record->counters[at];
    record->counters =
        memory_resize(record->counters, ++record->counter_count, sizeof(run_counter));
    memmove(record->counters + at + 1, record->counters + at, (count - at) * sizeof(run_counter));
    record->counters[at] = (run_counter){.name = memory_format("%s", name)};
    return &record->counters[at];
}

static void take_counters(run_record *record, wire_reader *in) {
    for (uint32_t count = wire_get_count(in); count > 0; count--) {
        char name[MAX_NAME_BYTES];
        wire_get_text(in, name, sizeof name);
        find_counter(record, name)->value += wire_get(in);
    }
}

/* The lowest vertex speaks for all, so that the message does not depend on timing. */
static void take_shortfall(run *r, vertex_list list, wire_reader *in) {
    uint32_t v = list.vertices[wire_get_below(in, list.count)];
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    if (!*cause.text || v > r->shortfall_vertex) return;
    r->shortfall_vertex = v;
    error_set(&r->record->shortfall, "vertex %s: %s", graph_name(r->graph, v).text, cause.text);
}

void collect_on_output(run *r, uint32_t process, wire_reader *in) {
    const graph *g = r->graph;
    outputs *all = &r->record->outputs;
    vertex_list list = plan_vertices(&r->plan, g, process);
    const uint32_t *end = list.vertices + list.count;
    take_counters(r->record, in);
    take_shortfall(r, list, in);
    for (const uint32_t *v = list.vertices; v < end; v++) all->vertex_values[*v] = wire_get(in);
    for (const uint32_t *v = list.vertices; v < end; v++)
        for (uint32_t port = g->first_port[*v]; port < g->first_port[*v + 1]; port++)
            all->port_values[port] = wire_get(in);
    injection_take_hits(r, process, in);
    r->processes[process].counted = true;
    r->pending--;
    if (wire_done(in)) run_go_on(r);
}
