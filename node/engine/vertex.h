/* The life of a vertex, a child vertex or a guest: it starts, waits, is woken and returns. */
#pragma once

#include "engine/arena.h"
#include "engine/state.h"

#define LAST_ROUND ((uint64_t)INT64_MAX)

typedef enum {
    VERTEX_READY,     /* Queued to run, or running. */
    VERTEX_LISTENING, /* Waits for mail or its alarm. */
    VERTEX_QUIET,     /* Waits for mail or for all to be quiet. */
    VERTEX_SUMMING,   /* Waits for all to be quiet. */
    VERTEX_SLEEPING,  /* Waits for its alarm. */
    VERTEX_PARENT,    /* Waits for its children. */
    VERTEX_RETURNED,
} vertex_state;

typedef struct {
    uint32_t slot, parent_port;
} child_port;

typedef struct partition {
    cleave_child_program *program;
    const void *context;
    uint64_t *values;
} partition;

struct cleave_vertex {
    engine *engine;
    real_vertex *real;     /* The real vertex. A guest has its host's. */
    uint32_t vertex_index; /* The index in engine.vertices whose queue it waits in. */
    vertex_state state;
    alarm_entry alarm;
    cleave_vertex *next_ready;
    uint32_t first_mail, last_mail, unread_mail; /* Slots, or INDEX_NONE if the inbox is empty. */
    uint32_t degree, first_slot;                 /* A child has `ports` in place of the latter. */
    uint32_t children;                           /* How many children have not returned. */
    cleave_vertex *parent;                       /* NULL unless it is a child. */
    fiber fiber;

    cleave_program *program;
    arena memory;
    const partition *request;    /* What its children run. */
    struct published_part *part; /* From cleave_publish_part, or NULL. */
    uint32_t group;
    child_port ports[];
};

static inline uint32_t vertex_slot_unchecked(const cleave_vertex *v, uint32_t port) {
    return v->parent ? v->ports[port].slot : v->first_slot + port;
}

/* The slot behind a program's port number. Fails the vertex if it has no such port. */
static inline uint32_t vertex_slot(const cleave_vertex *v, uint32_t port) {
    if (port >= v->degree)
        cleave_fail(v, "port %u does not exist: its degree is %u", port, v->degree);
    return vertex_slot_unchecked(v, port);
}

/* Fails the running vertex if it is not `v`, since only that one can wait. */
static inline void vertex_check_handle(const cleave_vertex *v) {
    const cleave_vertex *running = CONTAINER_OF(fiber_running(), cleave_vertex, fiber);
    if (running != v)
        cleave_fail(running,
                    "it waited with the cleave_vertex of another vertex, or of its parent");
}

/* Fails the vertex under --ids none. `what` is the thing that it asked for. */
static inline void vertex_require_ids(const cleave_vertex *v, const char *what) {
    if (!v->engine->root->globals.id_limit)
        cleave_fail(v, "it asked for %s, and under --ids none there are no IDs", what);
}

static inline void vertex_clear_inbox(cleave_vertex *v) {
    v->first_mail = v->last_mail = v->unread_mail = INDEX_NONE;
}

/* A vertex on the engine's next `degree` slots, which runs in its next step. `host` is NULL unless
 * it is a guest. */
void vertex_start(engine *e, cleave_vertex *host, uint32_t degree, cleave_program *program);
/* Gives a vertex that has its slots already a program, which runs in the engine's next step. */
void vertex_launch(engine *e, cleave_vertex *host, uint32_t vertex_index, cleave_program *program);
/* Frees a real vertex that waits, and its children. It comes between steps. */
void vertex_discard(cleave_vertex *v);
/* A child that runs later in this step. The caller fills in its ports and claims them. */
cleave_vertex *vertex_start_child(cleave_vertex *parent, uint32_t degree, cleave_program *program);
/* Makes the vertex the reader of its ports' mail. */
void vertex_claim_ports(cleave_vertex *v);

/* Empties the inbox and gives way to the engine, until `state` or the clock says to go on. */
void vertex_suspend(cleave_vertex *v, vertex_state state, uint64_t until);
/* Queues it for the engine's next step, or for the visit that is going on. */
void vertex_make_due(cleave_vertex *v);
void vertex_make_ready(cleave_vertex *v);
/* Runs the vertex until it waits, fails or returns. One that returns is freed. */
void vertex_run(cleave_vertex *v);
/* What every fiber runs. */
void vertex_main(fiber *f);
