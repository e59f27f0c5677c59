#include "run/processes/collect.h"

#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

void collect_ask(collection *c, uint32_t process) {
    if (c->has_answered[process]) return;
    roster_begin_frame(c->roster, FRAME_COLLECT);
    roster_send(c->roster, process);
}

void collect_start(collection *c, roster *r, run_record *record) {
    const graph *g = r->given->graph;
    uint32_t processes = r->given->plan->process_count;
    *c = (collection){r, record, memory_zeroed(processes, sizeof *c->has_answered),
                      .shortfall_vertex = GRAPH_NONE};
    record->outputs.vertex_values = memory_zeroed(g->vertex_count, sizeof(uint64_t));
    record->outputs.port_values = memory_zeroed(2 * (size_t)g->edge_count, sizeof(uint64_t));
    for (uint32_t process = 0; process < processes; process++) collect_ask(c, process);
}

void collect_free(collection *c) { free(c->has_answered); }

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
static void take_shortfall(collection *c, vertex_list list, wire_reader *in) {
    uint32_t v = list.vertices[wire_get_below(in, list.count)];
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    if (!*cause.text || v > c->shortfall_vertex) return;
    c->shortfall_vertex = v;
    error_set(&c->record->shortfall, "vertex %s: %s", graph_name(c->roster->given->graph, v).text,
              cause.text);
}

void collect_on_output(collection *c, uint32_t process, wire_reader *in) {
    const graph *g = c->roster->given->graph;
    outputs *all = &c->record->outputs;
    vertex_list list = inputs_vertices(c->roster->given, process);
    const uint32_t *end = list.vertices + list.count;
    take_counters(c->record, in);
    take_shortfall(c, list, in);
    for (const uint32_t *v = list.vertices; v < end; v++) all->vertex_values[*v] = wire_get(in);
    for (const uint32_t *v = list.vertices; v < end; v++) {
        __builtin_prefetch(&all->port_values[graph_port_ahead(g, v, (size_t)(end - v))], 1);
        for (uint32_t port = g->first_port[*v]; port < g->first_port[*v + 1]; port++)
            all->port_values[port] = wire_get(in);
    }
    c->has_answered[process] = true;
    c->answer_count++;
}
