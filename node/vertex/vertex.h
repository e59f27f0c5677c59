/* A running vertex or child vertex, as the files behind cleave.h see it. */
#pragma once

#include "vertex/engine.h"
#include "vertex/fiber.h"

#define LAST_ROUND ((uint64_t)INT64_MAX)

typedef enum {
    VERTEX_READY,     /* Queued to run in this step, or running. */
    VERTEX_LISTENING, /* Waits for mail or its timer. */
    VERTEX_QUIET,     /* Waits for mail or for all to be quiet. */
    VERTEX_SLEEPING,  /* Waits for its timer. */
    VERTEX_PARENT,    /* Waits for its children. */
} vertex_state;

typedef struct {
    uint32_t slot, parent_port;
} vertex_port;

typedef struct partition {
    cleave_child_program *program;
    const void *context;
    uint64_t *values;
} partition;

struct cleave_vertex {
    engine *engine;
    real_vertex *real;
    vertex_state state;
    fiber *fiber;
    timer timer;
    uint64_t serial; /* Order of creation, which breaks ties between timers. */
    cleave_vertex *next_ready;
    cleave_vertex *next_quiet, **quiet_link; /* In engine.quiet. The link points to this vertex. */
    uint32_t first_mail, last_mail, unread_mail; /* CLEAVE_NONE if the inbox is empty. */
    struct allocation *allocations;
    bool returned;

    cleave_vertex *parent; /* NULL for a real vertex. */
    uint32_t group;
    uint32_t children;        /* That have not returned. */
    const partition *request; /* What the children run. */

    uint32_t degree;
    vertex_port ports[];
};

/* The caller fills in the ports, and then calls vertex_claim_ports. */
cleave_vertex *vertex_create(engine *e, real_vertex *real, uint32_t degree);
/* A vertex without a parent, on the next `degree` slots. */
cleave_vertex *vertex_start(engine *e, real_vertex *real, uint32_t degree);
void vertex_claim_ports(cleave_vertex *v);
void vertex_make_ready(cleave_vertex *v);
/* Empties the inbox and gives way to the scheduler, until `state` or the clock says to go on. */
void vertex_suspend(cleave_vertex *v, vertex_state state, uint64_t until);

/* Fails the vertex if it has no such port. */
engine_slot *vertex_slot(const cleave_vertex *v, uint32_t port);

void vertex_run_child(cleave_vertex *child);
void vertex_free_allocations(cleave_vertex *v);
