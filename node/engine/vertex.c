#include "engine/vertex.h"

#include <assert.h>
#include <string.h>

#include "support/memory.h"

static void enqueue(vertex_queue *queue, cleave_vertex *v) {
    assert(v->state != VERTEX_RETURNED);
    v->state = VERTEX_READY;
    v->next_ready = NULL;
    *(queue->first ? &queue->last->next_ready : &queue->first) = v;
    queue->last = v;
}

void vertex_make_ready(cleave_vertex *v) { enqueue(&v->engine->ready, v); }

void vertex_make_due(cleave_vertex *v) {
    enqueue(&v->engine->vertices[v->vertex_index].due, v);
    index_set_add(&v->engine->due, v->vertex_index);
}

/* ---- Starting ---- */

static void create_fiber(cleave_vertex *v, cleave_vertex *creator) {
    engine *root = v->engine->root;
    vertex_clear_inbox(v);
    if (!fiber_create(&v->fiber, &v->real->fibers, creator ? &creator->fiber : NULL))
        root->failure = (engine_note){memory_format("there is no memory for its stack"),
                                      (uint32_t)(v->real - root->vertices)};
}

void vertex_launch(engine *e, cleave_vertex *host, uint32_t vertex_index, cleave_program *program) {
    real_vertex *own = &e->vertices[vertex_index];
    uint32_t first_slot = engine_first_slot(e, vertex_index);
    cleave_vertex *v = own->vertex = memory_resize(NULL, 1, sizeof *v);
    *v = (cleave_vertex){.engine = e,
                         .real = host ? host->real : own,
                         .vertex_index = vertex_index,
                         .degree = own->end_slot - first_slot,
                         .first_slot = first_slot,
                         .program = program};
    e->running++;
    create_fiber(v, host);
    vertex_make_due(v);
}

void vertex_start(engine *e, cleave_vertex *host, uint32_t degree, cleave_program *program) {
    uint32_t vertex_index = e->vertex_count++;
    memset(e->outputs + e->slot_count, 0xff, degree * sizeof *e->outputs);
    for (uint32_t port = 0; port < degree; port++) e->owners[e->slot_count++] = vertex_index;
    e->vertices[vertex_index] =
        (real_vertex){.end_slot = e->slot_count, .output = CLEAVE_UNDECIDED};
    vertex_launch(e, host, vertex_index, program);
}

cleave_vertex *vertex_start_child(cleave_vertex *parent, uint32_t degree, cleave_program *program) {
    cleave_vertex *child = memory_resize(NULL, 1, sizeof *child + degree * sizeof(child_port));
    *child = (cleave_vertex){.engine = parent->engine,
                             .real = parent->real,
                             .vertex_index = parent->vertex_index,
                             .degree = degree,
                             .parent = parent,
                             .program = program};
    parent->children++;
    create_fiber(child, parent);
    vertex_make_ready(child);
    return child;
}

void vertex_claim_ports(cleave_vertex *v) {
    for (uint32_t port = 0; port < v->degree; port++)
        v->engine->readers[vertex_slot_unchecked(v, port)] = (slot_reader){v, port};
}

/* ---- Running ---- */

void vertex_main(fiber *f) {
    cleave_vertex *v = CONTAINER_OF(f, cleave_vertex, fiber);
    v->program(v);
    v->state = VERTEX_RETURNED;
    fiber_exit();
}

/* Waiting for the very next round is too common for an alarm. */
void vertex_suspend(cleave_vertex *v, vertex_state state, uint64_t until) {
    engine *e = v->engine;
    bool next_round = until == e->clock + 1;
    assert(until > e->clock);
    v->state = state;
    vertex_clear_inbox(v);
    if (next_round) vertex_make_due(v);
    if (state == VERTEX_QUIET || state == VERTEX_SUMMING)
        alarms_set_quiet(&e->alarms, &v->alarm);
    else if (v->alarm.bucket || !next_round)
        alarms_set(&e->alarms, &v->alarm, next_round ? TIMER_NEVER : until);
    fiber_yield();
}

static void retire(cleave_vertex *v) {
    assert(v->children == 0);
    engine *e = v->engine;
    if (v->parent) {
        for (uint32_t port = 0; port < v->degree; port++)
            e->readers[v->ports[port].slot].vertex = NULL;
        if (--v->parent->children == 0) vertex_make_ready(v->parent);
    } else {
        e->vertices[v->vertex_index].vertex = NULL;
        e->running--;
    }
    alarms_set(&e->alarms, &v->alarm, TIMER_NEVER);
    fiber_destroy(&v->fiber);
    arena_clear(&v->memory);
    free(v);
}

/* A child without children of its own reads some slot. Its parent goes once it has none left. */
void vertex_discard(cleave_vertex *v) {
    engine *e = v->engine;
    for (uint32_t slot = v->first_slot; v->children; slot++) {
        cleave_vertex *child = e->readers[slot].vertex;
        while (child && child != v && !child->children) {
            cleave_vertex *parent = child->parent;
            retire(child);
            e->ready.first = NULL;
            child = parent;
        }
    }
    v->real->due.first = NULL;
    retire(v);
}

void vertex_run(cleave_vertex *v) {
    assert(v->state == VERTEX_READY);
    engine *root = v->engine->root;
    real_vertex *outer = root->current;
    root->current = v->real;
    fiber_resume(&v->fiber);
    root->current = outer;
    if (v->state == VERTEX_RETURNED) retire(v);
}
