#include "engine/engine.h"

#include <assert.h>

#include "engine/vertex.h"
#include "support/memory.h"
#include "support/random.h"

/* ---- Beginning and ending ---- */

void engine_reserve(engine *e, uint32_t max_vertices, uint32_t max_slots) {
    if (!e->root) fibers_configure(vertex_main, e->sharing);
    if (!e->root) e->root = e;
    e->child_globals = e->globals;
    e->child_globals.min_degree = 0;
    e->vertices = memory_zeroed(max_vertices, sizeof *e->vertices);
    e->awake = memory_zeroed(max_vertices, sizeof *e->awake);
    e->due = index_set_open(max_vertices);
    e->edge_ids = memory_zeroed(max_slots, sizeof *e->edge_ids);
    e->outputs = memory_zeroed(max_slots, sizeof *e->outputs);
    e->owners = memory_zeroed(max_slots, sizeof *e->owners);
    e->readers = memory_zeroed(max_slots, sizeof *e->readers);
    e->post = post_open(max_slots);
}

void engine_release(engine *e) {
    assert(e->running == 0);
    void *arrays[] = {e->vertices, e->awake, e->edge_ids, e->outputs, e->owners, e->readers};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    index_set_close(&e->due);
    post_close(&e->post);
    alarms_free(&e->alarms);
}

void engine_add_vertex(engine *e, uint32_t id, uint32_t degree) {
    vertex_start(e, NULL, degree, e->program);
    e->vertices[e->vertex_count - 1].id = id;
}

/* The vertex's fibers stay where they are, with nothing left that could wake them. */
void engine_crash(engine *e, uint32_t vertex) {
    assert(!e->current);
    real_vertex *real = &e->vertices[vertex];
    cleave_vertex *v = real->vertex;
    real->crashed = true;
    if (!v) return;
    alarms_set(&e->alarms, &v->alarm, TIMER_NEVER);
    for (uint32_t slot = v->first_slot; v->children && slot < real->end_slot; slot++)
        if (e->readers[slot].vertex)
            alarms_set(&e->alarms, &e->readers[slot].vertex->alarm, TIMER_NEVER);
    real->vertex = real->due.first = NULL;
    e->running--;
}

static void run_rebooted(cleave_vertex *v) {
    vertex_clear_inbox(v);
    cleave_output_vertex(v, CLEAVE_UNDECIDED);
    for (uint32_t port = 0; port < v->degree; port++) cleave_output(v, port, CLEAVE_UNDECIDED);
    v->engine->program(v);
}

void engine_reboot(engine *e, uint32_t vertex) {
    assert(!e->current);
    if (e->vertices[vertex].crashed) return;
    if (e->vertices[vertex].vertex) vertex_discard(e->vertices[vertex].vertex);
    vertex_launch(e, NULL, vertex, run_rebooted);
    if (vertex < e->first_running) e->first_running = vertex;
}

/* ---- Steps ---- */

static void on_alarm(alarm_entry *entry) {
    vertex_make_due(CONTAINER_OF(entry, cleave_vertex, alarm));
}

void engine_wake_quiet(engine *e) { alarms_ring_quiet(&e->alarms, on_alarm); }

/* Tells whether the vertex takes mail now. Mail for a vertex that sleeps is lost. */
static bool wakes_for_mail(cleave_vertex *v) {
    if (v->state == VERTEX_LISTENING || v->state == VERTEX_QUIET) vertex_make_ready(v);
    return v->state == VERTEX_READY;
}

/* A child's slots are scattered, so its letters are chained. */
static void hand_to_children(engine *e, uint32_t slot, uint32_t end_slot) {
    for (; slot < end_slot; slot = index_set_next(&e->post.inbox.full, slot + 1)) {
        cleave_vertex *child = e->readers[slot].vertex;
        if (!child || !wakes_for_mail(child)) continue;
        e->readers[slot].next_mail = INDEX_NONE;
        if (child->first_mail == INDEX_NONE)
            child->first_mail = child->unread_mail = slot;
        else
            e->readers[child->last_mail].next_mail = slot;
        child->last_mail = slot;
    }
}

/* Runs one real vertex and its children. `mail` is the first slot with mail, its own or a later
 * vertex's. */
static void visit(engine *e, uint32_t vertex_index, uint32_t mail) {
    real_vertex *real = &e->vertices[vertex_index];
    cleave_vertex *v = real->vertex;
    e->ready = real->due;
    real->due.first = NULL;
    if (v && v->children)
        hand_to_children(e, mail, real->end_slot);
    else if (v && mail < real->end_slot && wakes_for_mail(v))
        v->first_mail = v->unread_mail = mail;
    if (e->ready.first) e->awake[e->awake_count++] = vertex_index;
    while (e->ready.first && !e->root->failure.text) {
        cleave_vertex *next = e->ready.first;
        e->ready.first = next->next_ready;
        vertex_run(next);
    }
}

/* A walk through the real vertices that are due or have mail. */
typedef struct {
    uint32_t vertex_index; /* INDEX_NONE at the end. */
    uint32_t due, mail;    /* The first due vertex, and the first slot with mail, from there on. */
} visit_cursor;

static visit_cursor cursor_at(const engine *e, uint32_t due, uint32_t mail) {
    return (visit_cursor){mail == INDEX_NONE || due < e->owners[mail] ? due : e->owners[mail], due,
                          mail};
}

static inline __attribute__((always_inline)) visit_cursor cursor_next(engine *e, visit_cursor t) {
    if (t.vertex_index == INDEX_NONE) return t;
    uint32_t end_slot = e->vertices[t.vertex_index].end_slot;
    if (t.due == t.vertex_index) {
        index_set_remove(&e->due, t.vertex_index);
        t.due = index_set_next(&e->due, t.vertex_index + 1);
    }
    return cursor_at(e, t.due,
                     t.mail < end_slot ? index_set_next(&e->post.inbox.full, end_slot) : t.mail);
}

/* The cursor runs ahead of the visits, so that memory is fetched in time: first a vertex's struct,
 * and then what that points to. Where the visits follow each other without a gap, the processor
 * fetches most of it by itself. */
static void prefetch(const engine *e, visit_cursor far, visit_cursor near) {
    enum { MOST_PORTS = 16 };
    if (far.vertex_index == INDEX_NONE) return;
    memory_prefetch(e->vertices[far.vertex_index].vertex, sizeof(cleave_vertex));
    if (far.mail != INDEX_NONE) __builtin_prefetch(mailbox_place(&e->post.inbox, far.mail));
    const cleave_vertex *v = e->vertices[near.vertex_index].vertex;
    if (!v) return;
    fiber_prefetch(&v->fiber);
    if (far.vertex_index == near.vertex_index + 1) return;
    size_t ports = v->degree < MOST_PORTS ? v->degree : MOST_PORTS;
    arena_prefetch(&v->memory);
    memory_prefetch(e->vertices[near.vertex_index].random, sizeof(random_stream));
    memory_prefetch(&e->post.routes[v->first_slot], ports * sizeof(route));
    memory_prefetch(&e->post.outbox_index[v->first_slot], ports * sizeof(uint32_t));
}

static void send_outbox(engine *e, engine_sender *send, void *context) {
    send(context, e->post.outbox, e->post.outbox_count);
    e->post.outbox_count = 0;
}

/* The outbox is sent in small batches, while it is still in the cache. */
bool engine_step(engine *e, uint64_t clock, engine_sender *send, void *context) {
    enum { BATCH_LETTERS = 256 };
    /* The barrier skips no alarm. A guest's host may. */
    assert(e != e->root || (clock >= e->clock && clock <= alarms_next_round(&e->alarms)));
    post_begin_step(&e->post);
    e->clock = clock;
    e->phase[0] = '\0';
    e->awake_count = 0;
    e->terms = (wide_sum){0};
    alarms_ring(&e->alarms, clock, on_alarm);
    visit_cursor now =
        cursor_at(e, index_set_next(&e->due, 0), index_set_next(&e->post.inbox.full, 0));
    for (visit_cursor near = cursor_next(e, now); now.vertex_index != INDEX_NONE;) {
        visit_cursor far = cursor_next(e, near);
        prefetch(e, far, near);
        visit(e, now.vertex_index, now.mail);
        if (e->post.outbox_count >= BATCH_LETTERS) send_outbox(e, send, context);
        now = near;
        near = far;
    }
    send_outbox(e, send, context);
    post_end_step(&e->post);
    return !e->root->failure.text;
}

uint32_t engine_first_running(engine *e) {
    while (e->first_running + 1 < e->vertex_count && !e->vertices[e->first_running].vertex)
        e->first_running++;
    return e->first_running;
}

uint64_t engine_next_wake(const engine *e) {
    return e->post.arriving.full.count || e->due.count ? e->clock + 1
                                                       : alarms_next_round(&e->alarms);
}
