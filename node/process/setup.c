/* Reads FRAME_SETUP: all that a process is ever told about the graph. */
#include <string.h>

#include "process/state.h"
#include "support/memory.h"
#include "support/number.h"

static cleave_globals read_globals(wire_reader *in) {
    cleave_globals known = {0};
    known.vertices = wire_get_u32(in);
    known.edges = wire_get_u32(in);
    known.max_degree = wire_get_u32(in);
    known.min_degree = wire_get_u32(in);
    known.arboricity = wire_get_u32(in);
    known.eps = (cleave_ratio){wire_get(in), BILLION};
    known.paper_constants = wire_get(in);
    known.lossy = wire_get(in);
    known.bipartite = wire_get(in);
    known.multiplicity = wire_get_u32(in);
    return known;
}

static void read_settings(engine *e, wire_reader *in) {
    e->setting_count = wire_get_count(in);
    e->settings = memory_zeroed(e->setting_count, sizeof *e->settings);
    for (uint32_t i = 0; i < e->setting_count; i++) {
        e->settings[i].key = wire_get_string(in);
        e->settings[i].value = wire_get_string(in);
    }
}

static void read_links(process *p, wire_reader *in) {
    p->link_count = p->unopened_links = wire_get_count(in);
    p->links = memory_zeroed(p->link_count, sizeof *p->links);
    p->spoken = memory_zeroed(p->link_count, sizeof *p->spoken);
    for (peer_link *l = p->links; l < p->links + p->link_count; l++) {
        l->process = p;
        l->peer = wire_get_u32(in);
        bytes secret = wire_get_bytes(in);
        if (secret.size == KEY_BYTES)
            memcpy(l->credentials.shared.bytes, secret.data, KEY_BYTES);
        else
            wire_fail(in);
    }
}

static void read_vertices(process *p, wire_reader *in) {
    engine *e = &p->engine;
    uint32_t slot_count = wire_get_count(in), vertex_count = wire_get_count(in);
    engine_reserve(e, vertex_count, slot_count);
    p->routes = memory_zeroed(slot_count, sizeof *p->routes);
    for (uint32_t v = 0; v < vertex_count; v++) {
        uint32_t id = wire_get_u32(in), slot = e->slot_count;
        engine_add_vertex(e, id, wire_get_below(in, slot_count - slot + 1));
        for (; slot < e->slot_count; slot++) {
            uint32_t neighbor = wire_get_u32(in), copies = e->globals.multiplicity;
            uint32_t copy = copies > 1 ? wire_get_below(in, copies) : 0;
            e->slots[slot].edge_id = engine_edge_id(e, id, neighbor, copy);
            route *r = &p->routes[slot];
            r->link = wire_get_below(in, p->link_count + 1) - 1;
            r->slot = wire_get_below(in, r->link == LINK_SELF ? slot_count : UINT32_MAX);
        }
    }
}

bool setup_read(process *p, wire_reader *in, error *err) {
    char program[MAX_NAME_BYTES];
    p->number = wire_get_u32(in);
    wire_get_text(in, program, sizeof program);
    p->engine.program = p->find_program(program);
    p->engine.command = wire_get_string(in);
    p->engine.seed = wire_get(in);
    p->engine.globals = read_globals(in);
    p->journal.spills = wire_get(in);
    p->traced = wire_get(in);
    read_settings(&p->engine, in);
    read_links(p, in);
    read_vertices(p, in);
    faults_read(p, in);
    witness_start(p);
    if (strcmp(program, "exec") == 0 && !p->allows_exec)
        return error_set(err, "its agent runs the command of --exec only if it has --allow-exec");
    return p->engine.program ||
           error_set(err, "its agent is the wrong executable: start %s on each host",
                     *program ? "cleave-node" : "your own program");
}
