/* The state of an engine, which its steps, its vertices and the functions of cleave.h all share. */
#pragma once

#include "cleave.h"
#include "engine/alarms.h"
#include "engine/fiber.h"
#include "engine/post.h"
#include "engine/trace_recorder.h"
#include "frames.h"
#include "output_value.h"
#include "support/error.h"
#include "wide_sum.h"

typedef struct {
    char *key, *value;
    uint32_t named_id; /* The ID of the vertex whose label is the value, or CLEAVE_NONE. */
} engine_setting;

typedef struct {
    char name[MAX_NAME_BYTES];
    uint64_t sum;
} engine_counter;

/* A message from a vertex, such as its failure, and that vertex's index. */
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
    vertex_queue due;      /* The vertex or its children, if they run in the next step. */
    uint32_t id;
    bool crashed;
    uint32_t end_slot; /* One past its last. */
    uint64_t output;
    struct random_stream *random; /* Made on first use. */
    fiber_family fibers;
} real_vertex;

/* The child that reads a slot, while the slot's real vertex has children. */
typedef struct {
    cleave_vertex *vertex; /* NULL if nobody listens. */
    uint32_t port;
    uint32_t next_mail; /* If the slot has mail: that vertex's next such slot, or INDEX_NONE. */
} slot_reader;

typedef struct {
    char *text; /* NULL if the vertex has no input. */
    uint32_t line;
} vertex_input;

/* The weights and inputs of the vertices. An array is NULL unless the run has them. */
typedef struct {
    double *weights;        /* By slot. */
    vertex_input *vertices; /* By the index of the real vertex. */
    size_t *label_offsets;  /* By the same index: where its label begins in `labels`. */
    buffer labels;
    char *file_name; /* The file of --vertex-input, for error messages. */
} given_inputs;

typedef struct engine {
    struct engine *root; /* Itself, unless it runs a guest. Knowledge and results are the root's. */
    cleave_program *program;
    stack_sharing sharing;
    bool recovers; /* The process is started again if it dies. */
    char *command; /* The shell command given to --exec. */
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
    trace_recorder *recorder; /* NULL unless the run is traced. */

    uint64_t clock;
    alarms alarms;
    index_set due;                 /* The real vertices whose queue is not empty. */
    vertex_queue ready;            /* What is left to run of the real vertex being visited. */
    real_vertex *volatile current; /* The vertex that runs at this moment, or NULL. */
    uint32_t *awake, awake_count;  /* The real vertices that ran in the last step. */

    wide_sum terms; /* Those that cleave_global_sum got in the last step. */
    wide_sum sum;   /* What it gives. The caller sets it for a step that ends a global wait. */

    char phase[MAX_NAME_BYTES]; /* Named in the last step, or empty. */
    engine_counter *counters;
    uint32_t counter_count;
    engine_note shortfall, failure;
    given_inputs inputs;
    output_notes vertex_notes, slot_notes;
} engine;

static inline uint32_t engine_first_slot(const engine *e, uint32_t vertex) {
    return vertex ? e->vertices[vertex - 1].end_slot : 0;
}
