/* Runs the vertices of one process, one step at a time, with no I/O.
 *
 * A step is: post_deliver for each message from elsewhere, and then engine_step. It visits the
 * vertices that have mail or are due, in order, and runs each with its children. So it reads memory
 * from front to back, and costs O(awake vertices + messages). */
#pragma once

#include "cleave.h"
#include "engine/alarms.h"
#include "engine/fiber.h"
#include "engine/given_inputs.h"
#include "engine/journal.h"
#include "engine/post.h"
#include "frames.h"
#include "output_value.h"
#include "support/error.h"

typedef struct {
    char *key, *value;
    uint32_t named_id; /* Of the vertex whose label is the value, or CLEAVE_NONE. */
} engine_setting;

typedef struct {
    char name[MAX_NAME_BYTES];
    uint64_t sum;
} engine_counter;

/* What a vertex had to say, and which of the process's vertices that was. */
typedef struct {
    char *text; /* NULL if none has spoken. */
    uint32_t vertex;
} engine_note;

typedef struct {
    cleave_vertex *first, *last;
} vertex_queue;

/* A vertex of the graph, as opposed to its children. */
typedef struct {
    cleave_vertex *vertex; /* NULL once it has returned or crashed. */
    vertex_queue due;      /* Those of it and its children that run in the next step. */
    uint32_t id;
    uint32_t end_slot; /* One past its last. */
    uint64_t output;
    struct random_stream *random; /* Made on first use. */
    fiber_family fibers;
} real_vertex;

/* Who has a slot while its real vertex has children. */
typedef struct {
    cleave_vertex *vertex; /* NULL if nobody listens. */
    uint32_t port;
    uint32_t next_mail; /* If the slot has mail: that vertex's next such slot, or INDEX_NONE. */
} slot_reader;

typedef struct engine {
    struct engine *root; /* Itself, unless it runs a guest. Knowledge and results are the root's. */
    cleave_program *program;
    stack_sharing sharing;
    bool recovers; /* The process is started again if it dies. */
    char *command; /* That the program of --exec runs. */
    void (*on_log)(struct engine *e, uint32_t vertex, const char *text);
    cleave_globals globals, child_globals;
    uint64_t seed;
    engine_setting *settings;
    uint32_t setting_count;

    real_vertex *vertices;
    uint32_t vertex_count, slot_count;
    uint32_t running;             /* Real vertices that have not returned. */
    uint32_t first_running;       /* No earlier one is among them. */
    uint64_t *edge_ids, *outputs; /* By slot, like the next two. */
    uint32_t *owners;             /* The index of the real vertex. */
    slot_reader *readers;
    post post;
    journal *journal; /* NULL unless the run is traced. */

    uint64_t clock;
    alarms alarms;
    index_set due;                 /* The real vertices whose queue is not empty. */
    vertex_queue ready;            /* What is left to run of the real vertex being visited. */
    real_vertex *volatile current; /* That runs at this moment, or NULL. */
    uint32_t *awake, awake_count;  /* The real vertices that ran in the last step. */

    char phase[MAX_NAME_BYTES]; /* Named in the last step, or empty. */
    engine_counter *counters;
    uint32_t counter_count;
    engine_note shortfall, failure;
    given_inputs inputs;
    output_notes vertex_notes, slot_notes;
} engine;

/* The caller zeroes the engine, fills in the program and what it knows, and calls this once. */
void engine_reserve(engine *e, uint32_t max_vertices, uint32_t max_slots);
/* The vertex takes the next `degree` slots. The caller sets their `edge_ids`. */
void engine_add_vertex(engine *e, uint32_t id, uint32_t degree);
/* `copy` counts the edges between the two vertices from 0. */
uint64_t engine_edge_id(const engine *e, uint64_t own_id, uint64_t neighbor_id, uint64_t copy);
/* For when every vertex has returned. */
void engine_release(engine *e);

/* Stops a vertex and its children for good, just before a step. */
void engine_crash(engine *e, uint32_t vertex);
/* Makes the vertices in cleave_wait_quiet run in the next step. */
void engine_wake_quiet(engine *e);
/* Has to move or discard each letter; see post.h. */
typedef void engine_sender(void *context, letter *letters, uint32_t count);
/* Runs every vertex that has mail or is due. Returns false if one of them failed. */
bool engine_step(engine *e, uint64_t clock, engine_sender *send, void *context);

/* The first real vertex that has not returned, or the last of all. */
uint32_t engine_first_running(engine *e);
/* The clock at which a vertex has to run even if no more mail comes, or CLEAVE_NEVER. */
uint64_t engine_next_wake(const engine *e);
static inline bool engine_awaits_quiet(const engine *e) { return alarms_await_quiet(&e->alarms); }
