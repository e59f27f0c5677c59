/* Collects each vertex's outputs and counters, exactly as the vertex gave them. */
#pragma once

#include "run/base/record.h"
#include "run/base/status.h"
#include "run/processes/roster.h"

typedef struct {
    const run_inputs *given;
    run_status *status;
    run_record *record;
    bool *has_answered; /* By process. */
    uint32_t answer_count;
    uint32_t shortfall_vertex; /* The one that record.shortfall names, or GRAPH_NONE. */
    roster *roster;
} collection;

/* Makes room for the outputs in the record. */
void collect_open(collection *c, const run_inputs *given, run_status *status, run_record *record);
/* The same, and asks every process for its outputs. */
void collect_start(collection *c, roster *r, run_status *status, run_record *record);
/* Asks one process, as after its restart, unless it has answered. */
void collect_ask(collection *c, uint32_t process);
/* Takes FRAME_OUTPUT up to the hits of faults, which it leaves in `in`. */
void collect_on_output(collection *c, uint32_t process, wire_reader *in);
void collect_free(collection *c);
