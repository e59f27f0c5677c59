#include "run/processes/collect.h"

#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

void collect_ask(collection *c, uint32_t process) {
    if (c->has_answered[process]) return;
    roster_begin_frame(c->roster, FRAME_COLLECT);
    roster_send(c->roster, process);
}

void collect_open(collection *c, const run_inputs *given, run_status *status, run_record *record) {
    const graph *g = given->graph;
    *c = (collection){given, status, record,
                      memory_zeroed(given->plan->process_count, sizeof *c->has_answered),
                      .shortfall_vertex = GRAPH_NONE};
    record->outputs.vertex_values = memory_zeroed(g->vertex_count, sizeof(uint64_t));
    record->outputs.port_values = memory_zeroed(2 * (size_t)g->edge_count, sizeof(uint64_t));
}

void collect_start(collection *c, roster *r, run_status *status, run_record *record) {
    collect_open(c, r->given, status, record);
    c->roster = r;
    for (uint32_t process = 0; process < r->given->plan->process_count; process++)
        collect_ask(c, process);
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
    error_set(&c->record->shortfall, "vertex %s: %s", graph_name(c->given->graph, v).text,
              cause.text);
}

static void take_stuck(run_record *record, vertex_list list, wire_reader *in) {
    uint32_t count = wire_get_count(in);
    size_t before = record->stuck_count;
    record->stuck = memory_grow(record->stuck, &record->stuck_capacity, record->stuck_count + count,
                                sizeof *record->stuck);
    for (; count > 0; count--)
        record->stuck[record->stuck_count++] = list.vertices[wire_get_below(in, list.count)];
    if (record->stopped) record->stuck_count = before; /* They had no need to return. */
}

/* The IDs of a file have gaps, which the vertex could not know of. */
static const char *label_of_id(collection *c, uint32_t asker, uint32_t id) {
    const graph *g = c->given->graph;
    uint32_t v = plan_vertex_of_id(c->given->plan, g, id);
    if (v != GRAPH_NONE) return graph_label(g, v);
    status_fail(c->status, "vertex %s: it output the label of ID %u, which no vertex has",
                graph_name(g, asker).text, id);
    return "";
}

static uint32_t owner_of_port(const graph *g, uint32_t port) {
    graph_edge e = g->edges[g->ports[port].edge];
    return e.source ^ e.target ^ g->ports[port].neighbor;
}

/* Takes one list of the values that are not whole. The list numbers them within the process, and
 * `places` gives each one's index among the `total` words. */
static void take_notes(collection *c, const uint32_t *places, uint32_t place_count, uint64_t *words,
                       output_notes *notes, uint32_t total, wire_reader *in) {
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        uint32_t place = wire_get_below(in, place_count);
        output_value value = {wire_get_below(in, VALUE_LABEL + 1)};
        if (in->failed) return;
        uint32_t index = places[place];
        char *text = value.kind == VALUE_TEXT ? text_make_utf8(wire_get_string(in)) : NULL;
        bool on_port = words == c->record->outputs.port_values;
        uint32_t owner = on_port ? owner_of_port(c->given->graph, index) : index;
        value.text =
            value.kind == VALUE_LABEL ? label_of_id(c, owner, (uint32_t)words[index]) : text;
        if (value.text && value.kind != VALUE_TEXT) value.kind = VALUE_TEXT, words[index] = 0;
        output_notes_set(notes, total, index, value);
        free(text);
    }
}

void collect_on_output(collection *c, uint32_t process, wire_reader *in) {
    const graph *g = c->given->graph;
    outputs *all = &c->record->outputs;
    vertex_list list = inputs_vertices(c->given, process);
    const uint32_t *end = list.vertices + list.count;
    c->record->recovery_log_bytes += wire_get(in);
    take_counters(c->record, in);
    take_shortfall(c, list, in);
    take_stuck(c->record, list, in);
    for (const uint32_t *v = list.vertices; v < end; v++) all->vertex_values[*v] = wire_get(in);
    for (const uint32_t *v = list.vertices; v < end; v++) {
        __builtin_prefetch(&all->port_values[graph_port_ahead(g, v, (size_t)(end - v))], 1);
        for (uint32_t port = g->first_port[*v]; port < g->first_port[*v + 1]; port++)
            all->port_values[port] = wire_get(in);
    }
    const plan *p = c->given->plan;
    take_notes(c, list.vertices, list.count, all->vertex_values, &all->vertex_notes,
               g->vertex_count, in);
    take_notes(c, p->slot_port + p->first_slot[process], plan_slot_count(p, process),
               all->port_values, &all->port_notes, 2 * g->edge_count, in);
    c->has_answered[process] = true;
    c->answer_count++;
}
