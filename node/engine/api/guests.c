/* cleave.h: guests. A guest is the one vertex of an engine of its own, which its host steps. */
#include "engine/engine.h"
#include "engine/vertex.h"
#include "support/memory.h"

struct cleave_guest {
    engine engine;
    partition request;
    bool started;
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
    e->root = host->engine->root;
    engine_reserve(e, 1, degree);
    vertex_start(e, host, degree, run_guest);
    for (uint32_t port = 0; port < degree; port++) e->edge_ids[port] = edge_ids[port];
    return guest;
}

void cleave_guest_deliver(cleave_guest *guest, cleave_message message) {
    engine *e = &guest->engine;
    if (e->running && message.port < e->slot_count)
        post_deliver(&e->post, message.port, (bytes){message.data, message.size});
}

uint64_t cleave_guest_due(const cleave_guest *guest) {
    const engine *e = &guest->engine;
    if (!e->running) return CLEAVE_NEVER;
    return !guest->started ? 0 : engine_next_wake(e);
}

typedef struct {
    cleave_courier *carry;
    void *context;
} courier;

static void hand_over(void *context, letter *letters, uint32_t count) {
    const courier *c = context;
    for (letter *l = letters; l < letters + count; l++) {
        c->carry(c->context, (cleave_message){l->slot, letter_view(l).data, l->size});
        letter_discard(l);
    }
}

void cleave_guest_run(cleave_guest *guest, uint64_t round, cleave_courier *carry, void *context) {
    engine *e = &guest->engine;
    if (cleave_guest_due(guest) > round) return;
    guest->started = true;
    if (!engine_step(e, round, hand_over, &(courier){carry, context})) fiber_exit();
    if (!e->running) engine_release(e);
}
