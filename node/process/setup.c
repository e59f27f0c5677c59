#include "process/setup.h"

#include "engine/edge_ids.h"
#include "known.h"
#include "support/memory.h"
#include "support/number.h"

/* Unlike wire_get_u32, it accepts 2^32 - 1, which is one more than the largest ID. */
static uint32_t read_any_u32(wire_reader *in) {
    uint64_t value = wire_get(in);
    if (value > UINT32_MAX) wire_fail(in);
    return (uint32_t)value;
}

#define READ_COUNT read_any_u32(in)
#define READ_FLAG wire_get(in)
#define READ_BILLIONTHS                                                                            \
    (cleave_ratio) { wire_get(in), BILLION }
#define READ(name, kind, value) s->engine.globals.name = READ_##kind;

static void read_settings(engine *e, wire_reader *in) {
    e->setting_count = wire_get_count(in);
    e->settings = memory_zeroed(e->setting_count, sizeof *e->settings);
    for (uint32_t i = 0; i < e->setting_count; i++) {
        e->settings[i].key = wire_get_string(in);
        e->settings[i].value = wire_get_string(in);
        e->settings[i].named_id = read_any_u32(in) - 1;
    }
}

static void reserve_vertices(stepper *s, wire_reader *in) {
    engine *e = &s->engine;
    uint32_t slots = s->planned_slots = wire_get_below(in, MAX_FRAME_BYTES);
    uint32_t vertices = s->planned_vertices = wire_get_below(in, MAX_FRAME_BYTES);
    engine_reserve(e, vertices, slots);
    s->faults.planned_slots = slots;
    routing_reserve(&s->router);
    if (s->traced) e->recorder = recorder_open(vertices, slots);
    if (wire_get(in)) e->inputs.weights = memory_zeroed(slots, sizeof *e->inputs.weights);
    if (wire_get(in)) e->inputs.label_offsets = memory_zeroed(vertices, sizeof(size_t));
    if (wire_get(in)) {
        e->inputs.file_name = wire_get_string(in);
        e->inputs.vertices = memory_zeroed(vertices, sizeof *e->inputs.vertices);
    }
    memory_expect_small_blocks((size_t)vertices * 2048 + (size_t)slots * 64);
}

bool setup_read(stepper *s, wire_reader *in, const program_set *programs, bool allows_exec,
                error *err) {
    char program[MAX_NAME_BYTES];
    uint32_t own_number = wire_get_u32(in);
    bool restarted = wire_get(in);
    wire_get_text(in, program, sizeof program);
    s->engine.program = program_find(programs, program, allows_exec, err);
    s->engine.sharing = programs->sharing;
    s->engine.command = wire_get_string(in);
    s->engine.seed = wire_get(in);
    KNOWN_GLOBALS(READ)
    s->engine.recovers = wire_get(in);
    s->traced = wire_get(in);
    s->faults.lists = wire_get(in);
    read_settings(&s->engine, in);
    links_read(&s->links, in, own_number, s->engine.recovers, restarted);
    reserve_vertices(s, in);
    return s->engine.program;
}

static void read_port(stepper *s, uint32_t id, uint32_t slot, wire_reader *in) {
    engine *e = &s->engine;
    uint32_t neighbor = wire_get_u32(in), copies = e->globals.multiplicity;
    uint32_t copy = copies > 1 ? wire_get_below(in, copies) : 0;
    e->edge_ids[slot] = engine_edge_id(e, id, neighbor, copy);
    route *r = &e->post.routes[slot];
    r->link = wire_get_below(in, s->links.count + 1) - 1;
    r->slot = wire_get_below(in, r->link == LINK_SELF ? s->planned_slots : UINT32_MAX);
    if (e->inputs.weights) e->inputs.weights[slot] = number_from_bits(wire_get(in));
}

static void read_label(given_inputs *inputs, uint32_t vertex, wire_reader *in) {
    bytes label = wire_get_bytes(in);
    inputs->label_offsets[vertex] = inputs->labels.size;
    buffer_append(&inputs->labels, label.data, label.size);
    buffer_append(&inputs->labels, "", 1);
}

void setup_read_vertices(stepper *s, wire_reader *in) {
    engine *e = &s->engine;
    while (wire_more(in) && e->vertex_count < s->planned_vertices) {
        uint32_t id = wire_get_u32(in), slot = e->slot_count;
        engine_add_vertex(e, id, wire_get_below(in, s->planned_slots - slot + 1));
        for (; slot < e->slot_count; slot++) read_port(s, id, slot, in);
        if (e->inputs.label_offsets) read_label(&e->inputs, e->vertex_count - 1, in);
        if (!e->inputs.vertices) continue;
        vertex_input *input = &e->inputs.vertices[e->vertex_count - 1];
        input->line = wire_get_u32(in);
        if (input->line) input->text = wire_get_string(in);
    }
}
