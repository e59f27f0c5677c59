/* What is settled before a run starts, and does not change while it lasts. */
#pragma once

#include "faults/targets.h"
#include "run/plan/plan.h"
#include "verify/task.h"

typedef struct {
    const graph *graph;
    const task *task;
    const run_options *options;
    const plan *plan;
    const fault_index *message_faults; /* It is filled once the faults are aimed. */
} run_inputs;

static inline vertex_list inputs_vertices(const run_inputs *given, uint32_t process) {
    return plan_vertices(given->plan, given->graph, process);
}

/* For a message: "vertex 17" for one vertex, or "the process of vertex 17 and 9 more". Then comes
 * " on host NAME", unless `on_host` is NULL. */
error inputs_describe(const run_inputs *given, vertex_list vertices, const char *on_host);
