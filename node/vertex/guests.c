/* cleave.h: guests. A guest is the one vertex of an engine of its own, which its host steps. */
#include <stdlib.h>

#include "support/memory.h"
#include "vertex/vertex.h"

struct cleave_guest {
    engine engine;
    partition request;
};

static void run_guest(cleave_vertex *v) {
    const partition *request = &CONTAINER_OF(v->engine, cleave_guest, engine)->request;
    request->program(v, request->context, request->values);
}

cleave_guest *cleave_guest_start(cleave_vertex *host, uint32_t degree, const uint64_t *edge_ids,
                                 cleave_child_program *program, const void *context,
                                 uint64_t *values) {
    cleave_guest *guest = cleave_alloc(host, 1, sizeof *guest);
    *guest = (cleave_guest){.request = {program, context, values}};
    engine *e = &guest->engine;
    engine_reserve(e, 0, degree);
    e->root = host->engine->root;
    e->program = run_guest;
    vertex_start(e, host->real, degree);
    for (uint32_t port = 0; port < degree; port++) e->slots[port].edge_id = edge_ids[port];
    return guest;
}

void cleave_guest_deliver(cleave_guest *guest, cleave_message message) {
    engine *e = &guest->engine;
    if (e->running && message.port < e->slot_count)
        engine_deliver(e, message.port, (bytes){message.data, message.size});
}

uint64_t cleave_guest_due(const cleave_guest *guest) {
    const engine *e = &guest->engine;
    if (!e->running) return CLEAVE_NEVER;
    return e->ready.first ? 0 : engine_next_wake(e);
}

typedef struct {
    cleave_courier *carry;
    void *context;
} courier;

static void hand_over(void *context, uint32_t slot, bytes message) {
    const courier *c = context;
    c->carry(c->context, (cleave_message){slot, message.data, message.size});
}

void cleave_guest_run(cleave_guest *guest, uint64_t round, cleave_courier *carry, void *context) {
    engine *e = &guest->engine;
    if (cleave_guest_due(guest) > round) return;
    if (!engine_step(e, round)) fiber_exit();
    engine_drain(e, hand_over, &(courier){carry, context});
    if (!e->running) engine_release(e);
}
