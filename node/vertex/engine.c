#include "vertex/engine.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"
#include "vertex/vertex.h"

/* ---- The life of a vertex ---- */

cleave_vertex *vertex_create(engine *e, real_vertex *real, uint32_t degree) {
    cleave_vertex *v = memory_zeroed(1, sizeof *v + degree * sizeof v->ports[0]);
    v->engine = e;
    v->real = real;
    v->serial = e->next_serial++;
    v->degree = degree;
    cleave_clear_inbox(v);
    return v;
}

void vertex_claim_ports(cleave_vertex *v) {
    for (uint32_t port = 0; port < v->degree; port++) {
        engine_slot *slot = &v->engine->slots[v->ports[port].slot];
        slot->reader = v;
        slot->reader_port = port;
    }
}

static void enqueue(vertex_queue *queue, cleave_vertex *v) {
    v->state = VERTEX_READY;
    v->next_ready = NULL;
    *(queue->first ? &queue->last->next_ready : &queue->first) = v;
    queue->last = v;
}

static void join_quiet(cleave_vertex *v) {
    v->quiet_link = &v->engine->quiet;
    v->next_quiet = v->engine->quiet;
    if (v->next_quiet) v->next_quiet->quiet_link = &v->next_quiet;
    v->engine->quiet = v;
}

static void leave_quiet(cleave_vertex *v) {
    if (v->state != VERTEX_QUIET) return;
    *v->quiet_link = v->next_quiet;
    if (v->next_quiet) v->next_quiet->quiet_link = v->quiet_link;
    v->state = VERTEX_SLEEPING;
}

void vertex_make_ready(cleave_vertex *v) {
    leave_quiet(v);
    enqueue(&v->engine->ready, v);
}

void vertex_suspend(cleave_vertex *v, vertex_state state, uint64_t until) {
    engine *e = v->engine;
    v->state = state;
    cleave_clear_inbox(v);
    if (state == VERTEX_QUIET) join_quiet(v);
    if (until == e->clock + 1) enqueue(&e->next_round, v);
    timers_set(&e->timers, &v->timer, until == e->clock + 1 ? TIMER_NEVER : until, v->serial);
    fiber_yield();
}

static void vertex_main(void *argument) {
    cleave_vertex *v = argument;
    if (v->parent)
        vertex_run_child(v);
    else
        v->engine->program(v);
    v->returned = true;
    fiber_exit();
}

static void retire(cleave_vertex *v) {
    engine *e = v->engine;
    for (uint32_t port = 0; port < v->degree; port++) e->slots[v->ports[port].slot].reader = NULL;
    if (v->real->vertex == v) v->real->vertex = NULL;
    if (!v->parent)
        e->running--;
    else if (--v->parent->children == 0)
        vertex_make_ready(v->parent);
    timers_cancel(&e->timers, &v->timer);
    fiber_destroy(v->fiber);
    vertex_free_allocations(v);
    free(v);
}

static void run(cleave_vertex *v) {
    engine *e = v->engine->root;
    if (!v->fiber) v->fiber = fiber_create(vertex_main, v);
    if (!v->fiber) {
        e->failure = (engine_note){memory_format("there is no memory for its stack"),
                                   (uint32_t)(v->real - e->vertices)};
        return;
    }
    real_vertex *outer = e->current;
    if (!v->real->awake) e->awake[e->awake_count++] = (uint32_t)(v->real - e->vertices);
    v->real->awake = true;
    e->current = v->real;
    fiber_resume(v->fiber);
    e->current = outer;
    if (v->returned) retire(v);
}

/* ---- Steps ---- */

void engine_reserve(engine *e, uint32_t max_vertices, uint32_t max_slots) {
    e->root = e;
    e->child_globals = e->globals;
    e->child_globals.min_degree = 0;
    e->vertices = memory_zeroed(max_vertices, sizeof *e->vertices);
    e->awake = memory_zeroed(max_vertices, sizeof *e->awake);
    e->slots = memory_zeroed(max_slots, sizeof *e->slots);
    e->mail = memory_zeroed(max_slots, sizeof *e->mail);
    e->sending = memory_zeroed(max_slots, sizeof *e->sending);
}

void engine_release(engine *e) {
    for (uint32_t slot = 0; slot < e->slot_count; slot++) buffer_free(&e->slots[slot].outgoing);
    free(e->vertices);
    free(e->awake);
    free(e->slots);
    free(e->mail);
    free(e->sending);
    buffer_free(&e->mail_bytes);
    timers_free(&e->timers);
}

cleave_vertex *vertex_start(engine *e, real_vertex *real, uint32_t degree) {
    cleave_vertex *v = vertex_create(e, real, degree);
    for (uint32_t port = 0; port < degree; port++) {
        v->ports[port] = (vertex_port){e->slot_count, port};
        e->slots[e->slot_count++] = (engine_slot){.mail = CLEAVE_NONE, .output = CLEAVE_UNDECIDED};
    }
    vertex_claim_ports(v);
    vertex_make_ready(v);
    e->running++;
    return v;
}

void engine_add_vertex(engine *e, uint32_t id, uint32_t degree) {
    real_vertex *real = &e->vertices[e->vertex_count++];
    *real = (real_vertex){.id = id, .output = CLEAVE_UNDECIDED};
    real->vertex = vertex_start(e, real, degree);
}

uint64_t engine_edge_id(const engine *e, uint64_t own_id, uint64_t neighbor_id, uint64_t copy) {
    uint64_t n = e->globals.vertices;
    return own_id < neighbor_id ? 2 * ((copy * n + own_id) * n + neighbor_id)
                                : 2 * ((copy * n + neighbor_id) * n + own_id) + 1;
}

bool engine_deliver(engine *e, uint32_t slot, bytes message) {
    if (e->slots[slot].mail != CLEAVE_NONE) return false;
    e->slots[slot].mail = e->mail_count;
    e->mail[e->mail_count++] = (engine_mail){slot, CLEAVE_NONE, e->mail_bytes.size, message.size};
    buffer_reserve(&e->mail_bytes, 1); /* Even an empty message has an address. */
    buffer_append(&e->mail_bytes, message.data, message.size);
    return true;
}

static void cancel_waits(cleave_vertex *v) {
    timers_cancel(&v->engine->timers, &v->timer);
    leave_quiet(v);
}

/* Its fibers stay where they are, with nothing left that could wake them. */
void engine_crash(engine *e, uint32_t vertex) {
    real_vertex *real = &e->vertices[vertex];
    cleave_vertex *v = real->vertex;
    if (!v) return;
    cancel_waits(v);
    for (uint32_t port = 0; port < v->degree; port++) {
        engine_slot *slot = &e->slots[v->ports[port].slot];
        if (slot->reader) cancel_waits(slot->reader);
        slot->reader = NULL;
    }
    real->vertex = NULL;
    real->crashed = true;
    e->running--;
}

/* When many slots have mail, it is quicker to walk them all, and swap each mail into its place. */
static void sort_mail(engine *e) {
    if (e->mail_count < e->slot_count / 32) {
        qsort(e->mail, e->mail_count, sizeof *e->mail, order_u32);
        return;
    }
    for (uint32_t slot = 0, place = 0; place < e->mail_count; slot++) {
        uint32_t at = e->slots[slot].mail;
        if (at == CLEAVE_NONE) continue;
        engine_mail displaced = e->mail[place];
        e->mail[place++] = e->mail[at];
        e->mail[at] = displaced;
        e->slots[displaced.slot].mail = at;
    }
}

/* Sorting makes inboxes, and the order in which children run, independent of arrival order. */
static void distribute_mail(engine *e) {
    sort_mail(e);
    for (uint32_t i = 0; i < e->mail_count; i++) {
        engine_slot *slot = &e->slots[e->mail[i].slot];
        cleave_vertex *v = slot->reader;
        slot->mail = i;
        if (!v || v->state == VERTEX_PARENT) continue;
        if (v->state == VERTEX_LISTENING || v->state == VERTEX_QUIET) vertex_make_ready(v);
        if (v->state != VERTEX_READY) continue;
        if (v->first_mail == CLEAVE_NONE)
            v->first_mail = v->unread_mail = i;
        else
            e->mail[v->last_mail].next = i;
        v->last_mail = i;
    }
}

static void discard_mail(engine *e) {
    for (uint32_t i = 0; i < e->mail_count; i++) e->slots[e->mail[i].slot].mail = CLEAVE_NONE;
    e->mail_count = 0;
    buffer_clear(&e->mail_bytes);
}

void engine_wake_quiet(engine *e) {
    while (e->quiet) vertex_make_ready(e->quiet);
}

bool engine_step(engine *e, uint64_t clock) {
    e->clock = clock;
    e->phase[0] = '\0';
    while (e->awake_count) e->vertices[e->awake[--e->awake_count]].awake = false;
    if (e->next_round.first) e->ready = e->next_round;
    e->next_round.first = NULL;
    for (timer *due; (due = timers_pop(&e->timers, clock));)
        vertex_make_ready(CONTAINER_OF(due, cleave_vertex, timer));
    distribute_mail(e);
    while (e->ready.first && !e->root->failure.text) {
        cleave_vertex *v = e->ready.first, *next = e->ready.first = v->next_ready;
        if (next) __builtin_prefetch(next->next_ready);
        if (next && next->fiber) fiber_prefetch(next->fiber);
        if (!v->real->crashed) run(v);
    }
    discard_mail(e);
    return !e->root->failure.text;
}

void engine_drain(engine *e, void (*take)(void *context, uint32_t slot, bytes message),
                  void *context) {
    for (uint32_t i = 0; i < e->sending_count; i++) {
        engine_slot *slot = &e->slots[e->sending[i]];
        take(context, e->sending[i], buffer_view(&slot->outgoing));
        buffer_clear(&slot->outgoing);
        slot->sending = false;
    }
    e->sending_count = 0;
}

uint32_t engine_first_running(engine *e) {
    while (e->first_running + 1 < e->vertex_count && !e->vertices[e->first_running].vertex)
        e->first_running++;
    return e->first_running;
}

uint64_t engine_next_wake(const engine *e) {
    return e->mail_count || e->next_round.first ? e->clock + 1 : timers_next_due(&e->timers);
}
