#include "run/plan/tracing.h"

#include <stdio.h>

#include "support/number.h"

static uint32_t take_vertex(const run_inputs *given, uint32_t process, wire_reader *in) {
    vertex_list list = inputs_vertices(given, process);
    return list.vertices[wire_get_below(in, list.count)];
}

static uint32_t take_end(const run_inputs *given, uint32_t process, wire_reader *in) {
    uint32_t slot = wire_get_below(in, plan_slot_count(given->plan, process));
    if (in->failed) return 0;
    slot_edge e = plan_slot_edge(given->plan, given->graph, process, slot);
    return fault_direction(given->graph, e.edge, e.vertex);
}

/* An output that is an ID becomes "@" and the vertex's place in the graph, spelled in `room`. */
static bytes resolve_id(const run_inputs *given, bytes value, number_text *room) {
    uint64_t id = 0;
    if (value.size == 0 || value.data[0] != '@' || value.size > sizeof room->text) return value;
    snprintf(room->text, sizeof room->text, "%.*s", (int)value.size - 1, value.data + 1);
    if (!number_parse(room->text, 0, UINT32_MAX, &id)) return value;
    uint32_t v = plan_vertex_of_id(given->plan, given->graph, (uint32_t)id);
    if (v == GRAPH_NONE) return text_view("'no such ID");
    int size = snprintf(room->text, sizeof room->text, "@%u", v);
    return (bytes){(uint8_t *)room->text, (size_t)size};
}

void tracing_take(trace *t, const run_inputs *given, uint32_t process, wire_reader *in) {
    for (uint32_t count = wire_get_count(in); count > 0; count--)
        trace_add(t, (trace_item){TRACE_AWAKE, take_vertex(given, process, in)});
    for (uint32_t count = wire_get_count(in); count > 0; count--) {
        trace_item item = {wire_get_below(in, TRACE_LOG + 1)};
        if (item.kind == TRACE_ROUND_END) wire_fail(in);
        item.place = (item.kind <= TRACE_PORT ? take_end : take_vertex)(given, process, in);
        item.bytes_left_out = wire_get(in);
        item.content = wire_get_bytes(in);
        number_text room;
        if (item.kind == TRACE_PORT || item.kind == TRACE_VALUE)
            item.content = resolve_id(given, item.content, &room);
        if (!in->failed) trace_add(t, item);
    }
}

void tracing_note_process(trace *t, const run_inputs *given, uint32_t process, trace_kind kind) {
    if (!given->options->traced || !trace_has_details(given->graph)) return;
    vertex_list list = inputs_vertices(given, process);
    for (uint32_t i = 0; i < list.count; i++) trace_add(t, (trace_item){kind, list.vertices[i]});
}
