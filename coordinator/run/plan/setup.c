#include "run/plan/setup.h"

#include <stdio.h>

#include "catalog/catalog.h"
#include "known.h"
#include "run/base/trace.h"
#include "wire.h"

enum { PART_BYTES = 128 << 10 };

void setup_put_program_name(buffer *out, const task *t) {
    char name[MAX_NAME_BYTES] = "";
    if (!t->program) snprintf(name, sizeof name, "%s/%s", t->problem->name, t->method->name);
    wire_put_text(out, t->exec ? "exec" : name);
}

static void put_knowledge(buffer *out, const run_inputs *given) {
    const graph *g = given->graph;
    const task *t = given->task;
    wire_put(out, t->seed);
#define PUT(name, kind, value) wire_put(out, value);
    KNOWN_GLOBALS(PUT)
    wire_put(out, given->options->recover);
    wire_put(out, given->options->traced && trace_has_details(g));
    wire_put(out, given->options->struck_path != NULL);
    wire_put(out, t->setting_count);
    for (size_t i = 0; i < t->setting_count; i++) {
        wire_put_text(out, t->settings[i].key);
        wire_put_text(out, t->settings[i].value);
        uint32_t named = graph_find_vertex(g, text_view(t->settings[i].value));
        wire_put(out, named == GRAPH_NONE ? 0 : given->plan->ids[named] + 1);
    }
}

static void put_links(buffer *out, const plan *p, const key *link_master, uint32_t process) {
    wire_put(out, plan_link_count(p, process));
    for (uint32_t end = p->first_end[process]; end < p->first_end[process + 1]; end++) {
        uint32_t opposite = p->ends[end].opposite;
        key secret = key_derive(link_master, end < opposite ? end : opposite);
        wire_put(out, p->ends[end].peer);
        wire_put_bytes(out, (bytes){secret.bytes, sizeof secret.bytes});
    }
}

static void put_vertex(buffer *out, const graph *g, const plan *p, uint32_t v) {
    wire_put(out, p->ids[v]);
    wire_put(out, graph_degree(g, v));
    for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++) {
        uint32_t u = g->ports[port].neighbor, here = p->process_of[v], there = p->process_of[u];
        wire_put(out, p->ids[u]);
        if (g->copies) wire_put(out, g->copies[g->ports[port].edge].number - 1);
        wire_put(out, here == there ? 0 : plan_link_to(p, here, there) + 1);
        wire_put(out, p->far_slot[port]);
        if (g->weights) wire_put(out, number_bits(g->weights[g->ports[port].edge]));
    }
}

/* The vertices lie all over memory, and so do their neighbours. */
static void prefetch_after(const graph *g, const plan *p, const uint32_t *next, size_t left) {
    uint32_t later = graph_port_ahead(g, next, left);
    __builtin_prefetch(&g->ports[later]);
    __builtin_prefetch(&p->far_slot[later]);
    if (left <= 2) return;
    for (uint32_t port = g->first_port[next[2]]; port < g->first_port[next[2] + 1]; port++) {
        __builtin_prefetch(&p->ids[g->ports[port].neighbor]);
        __builtin_prefetch(&p->process_of[g->ports[port].neighbor]);
    }
}

static void put_input(buffer *out, const graph_inputs *inputs, uint32_t v) {
    wire_put(out, inputs->lines[v]);
    if (inputs->lines[v]) wire_put_text(out, (const char *)inputs->text.data + inputs->offsets[v]);
}

/* No built-in method reads its label, and an anonymous vertex must not. */
static bool has_labels(const task *t) { return t->program && t->id_limit; }

void setup_write(buffer *out, const run_inputs *given, const key *link_master, uint32_t process,
                 bool restarted) {
    const graph *g = given->graph;
    wire_begin(out, FRAME_SETUP);
    wire_put(out, process);
    wire_put(out, restarted);
    setup_put_program_name(out, given->task);
    wire_put_text(out, given->task->exec ? given->task->program : "");
    put_knowledge(out, given);
    put_links(out, given->plan, link_master, process);
    wire_put(out, plan_slot_count(given->plan, process));
    wire_put(out, inputs_vertices(given, process).count);
    wire_put(out, g->weights != NULL);
    wire_put(out, has_labels(given->task));
    wire_put(out, g->inputs.lines != NULL);
    if (g->inputs.lines) wire_put_text(out, g->inputs.file_name);
}

bool setup_write_vertices(buffer *out, const run_inputs *given, uint32_t process,
                          uint32_t *written) {
    const graph *g = given->graph;
    vertex_list list = inputs_vertices(given, process);
    wire_begin(out, FRAME_VERTICES);
    for (; *written < list.count && out->size < PART_BYTES; ++*written) {
        prefetch_after(g, given->plan, list.vertices + *written, list.count - *written);
        put_vertex(out, g, given->plan, list.vertices[*written]);
        if (has_labels(given->task))
            wire_put_bytes(out, text_view(graph_label(g, list.vertices[*written])));
        if (g->inputs.lines) put_input(out, &g->inputs, list.vertices[*written]);
    }
    return *written == list.count;
}
