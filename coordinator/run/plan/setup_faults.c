#include "run/plan/setup_faults.h"

#include "support/memory.h"
#include "wire.h"

/* A counted list, gathered apart because its count goes first. */
typedef struct {
    buffer items;
    uint64_t count;
} section;

static void put_section(buffer *out, section *s) {
    wire_put(out, s->count);
    buffer_append(out, s->items.data, s->items.size);
    buffer_free(&s->items);
}

static void add_rules(const fault_list *faults, section *rules, uint32_t slot, uint32_t edge) {
    for (size_t i = 0; i < faults->count; i++) {
        const fault *f = &faults->items[i];
        if (f->kind->effect == EFFECT_NONE || !fault_targets(f, edge)) continue;
        const uint64_t fields[] = {slot,          i,
                                   f->stream,     f->kind->effect,
                                   f->p_e9,       f->first_round,
                                   f->last_round, f->most_hits,
                                   f->ms,         f->jitter_ms};
        for (size_t field = 0; field < COUNT_OF(fields); field++)
            wire_put(&rules->items, fields[field]);
        rules->count++;
    }
}

static void add_crashes(const fault_list *faults, section *crashes, uint32_t index, uint32_t v) {
    for (size_t i = 0; i < faults->count; i++) {
        const fault *f = &faults->items[i];
        if (f->kind->timing != PERMANENT || f->kind->aim != AIM_VERTICES || !fault_targets(f, v))
            continue;
        wire_put(&crashes->items, index);
        wire_put(&crashes->items, f->first_round);
        crashes->count++;
    }
}

void setup_write_faults(buffer *out, const run_inputs *given, uint32_t process, faults_cursor *at,
                        uint32_t end_vertex) {
    const fault_list *faults = &given->options->faults;
    const graph *g = given->graph;
    vertex_list list = plan_vertices(given->plan, g, process);
    section crashes = {0}, rules = {0};
    for (; faults->count && at->vertex < end_vertex; at->vertex++) {
        uint32_t v = list.vertices[at->vertex];
        add_crashes(faults, &crashes, at->vertex, v);
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++)
            add_rules(faults, &rules, at->slot++, g->ports[port].edge);
    }
    wire_begin(out, FRAME_FAULTS);
    put_section(out, &crashes);
    put_section(out, &rules);
}
