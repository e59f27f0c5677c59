#include "run/plan/setup_faults.h"

#include "support/memory.h"
#include "wire.h"

void setup_put_rule(buffer *out, uint32_t slot, const fault *f, uint32_t index) {
    const uint64_t fields[] = {slot,         index,         f->stream,    f->kind->effect, f->p_e9,
                               f->by_clock,  f->first_time, f->last_time, f->most_hits,    f->delay,
                               f->jitter_ms, f->overtake,   f->silences};
    for (size_t field = 0; field < COUNT_OF(fields); field++) wire_put(out, fields[field]);
    wire_put_bytes(out, buffer_view(&f->forgery));
}

/* The faults of one direction lie all over a long list. */
static void put_rules(buffer *out, const run_inputs *given, uint32_t slot, uint32_t direction) {
    enum { AHEAD = 4 };
    const fault_index *index = given->message_faults;
    const fault *all = given->options->faults.items;
    for (size_t i = index->first[direction], end = index->first[direction + 1]; i < end; i++) {
        if (i + AHEAD < end) memory_prefetch(&all[index->faults[i + AHEAD]], sizeof *all);
        setup_put_rule(out, slot, &all[index->faults[i]], index->faults[i]);
    }
}

void setup_write_faults(buffer *out, const run_inputs *given, uint32_t process, faults_cursor *at,
                        uint32_t end_vertex) {
    const graph *g = given->graph;
    vertex_list list = plan_vertices(given->plan, g, process);
    wire_begin(out, FRAME_FAULTS);
    for (; given->message_faults->first && at->vertex < end_vertex; at->vertex++) {
        uint32_t v = list.vertices[at->vertex];
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++, at->slot++) {
            put_rules(out, given, at->slot, fault_direction(g, g->ports[port].edge, v));
        }
    }
}
