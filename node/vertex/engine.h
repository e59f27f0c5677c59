/* Runs the vertices of one process, one step at a time, with no I/O.
 *
 * A step is: engine_deliver for each message, engine_step, engine_drain. The ports of all the
 * vertices are numbered in one sequence, and such a number is called a slot. */
#pragma once

#include "cleave.h"
#include "frames.h"
#include "support/buffer.h"
#include "support/error.h"
#include "support/timers.h"

typedef struct {
    char *key, *value;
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
    uint32_t id;
    bool crashed, awake;
    cleave_vertex *vertex; /* NULL once it has returned or crashed. */
    uint64_t output;
    struct random_stream *random; /* Made on first use. */
} real_vertex;

typedef struct {
    uint64_t edge_id;
    uint32_t reader_port;
    cleave_vertex *reader; /* The vertex or child that has this port now, or NULL. */
    uint32_t mail;         /* Index of this round's mail, or CLEAVE_NONE. */
    bool sending;
    buffer outgoing;
    uint64_t output;
} engine_slot;

typedef struct {
    uint32_t slot; /* First, for order_u32. */
    uint32_t next; /* The same reader's next mail. */
    size_t offset, size;
} engine_mail;

typedef struct {
    cleave_vertex *first, *last;
} vertex_queue;

typedef struct engine {
    struct engine *root; /* Itself, unless it runs a guest. Knowledge and results are the root's. */
    cleave_program *program;
    char *command; /* That the program of --exec runs. */
    void (*on_log)(struct engine *e, uint32_t vertex, const char *text);
    cleave_globals globals, child_globals;
    uint64_t seed;
    engine_setting *settings;
    uint32_t setting_count;

    real_vertex *vertices;
    engine_slot *slots;
    uint32_t vertex_count, slot_count;
    uint32_t running;       /* Real vertices that have not returned. */
    uint32_t first_running; /* No earlier one is among them. */

    real_vertex *volatile current; /* That runs at this moment, or NULL. */
    uint32_t *awake, awake_count;  /* The vertices that ran in the last step. */
    uint64_t clock, next_serial;
    timers timers;
    vertex_queue ready;
    vertex_queue
        next_round; /* Those that sleep for just one round, which is too common for a timer. */
    cleave_vertex *quiet; /* The first of those in cleave_wait_quiet, or NULL. */
    engine_mail *mail;
    uint32_t mail_count;
    buffer mail_bytes;
    uint32_t *sending; /* Slots with an outgoing message. They stay there after engine_drain. */
    uint32_t sending_count;

    char phase[MAX_NAME_BYTES]; /* Named in the last step, or empty. */
    engine_counter *counters;
    uint32_t counter_count;
    engine_note shortfall, failure;
} engine;

/* The caller zeroes the engine, fills in the program and what it knows, and calls this once. */
void engine_reserve(engine *e, uint32_t max_vertices, uint32_t max_slots);
/* The vertex takes the next `degree` slots. The caller sets their `edge_id`. */
void engine_add_vertex(engine *e, uint32_t id, uint32_t degree);
/* `copy` counts the edges between the two vertices from 0. */
uint64_t engine_edge_id(const engine *e, uint64_t own_id, uint64_t neighbor_id, uint64_t copy);
/* For when every vertex has returned. */
void engine_release(engine *e);

/* Returns false if the slot already has mail. */
bool engine_deliver(engine *e, uint32_t slot, bytes message);
/* Stops a vertex and its children for good, between steps. */
void engine_crash(engine *e, uint32_t vertex);
/* Makes the vertices in cleave_wait_quiet run in the next engine_step. */
void engine_wake_quiet(engine *e);
/* Runs every vertex that has mail or is due. Returns false if one of them failed. */
bool engine_step(engine *e, uint64_t clock);
/* Hands over the step's messages. `take` may deliver them for the next step. */
void engine_drain(engine *e, void (*take)(void *context, uint32_t slot, bytes message),
                  void *context);
/* The first real vertex that has not returned, or the last of all. */
uint32_t engine_first_running(engine *e);
/* The clock at which a vertex has to run even if no more mail comes, or CLEAVE_NEVER. */
uint64_t engine_next_wake(const engine *e);
