/* The kinds of fault, and what the coordinator does when one strikes at the start of a round.
 * Faults on single messages are played by the sender, in node/process/faults.c. */
#include <stdlib.h>

#include "run/state.h"
#include "support/memory.h"

static uint32_t process_of(const run *r, uint32_t v) { return r->plan.process_of[v]; }

static void strike_kill(run *r, const fault *f, const uint32_t *vertices, size_t count) {
    bool *taken = memory_zeroed(r->plan.process_count, sizeof *taken);
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        for (uint64_t i = 0; i < f->times && !taken[process_of(r, *v)]; i++) {
            recovery_kill(r, process_of(r, *v));
            injection_log(r, f, *v, GRAPH_NONE, 0);
        }
        taken[process_of(r, *v)] = true;
    }
    free(taken);
}

static void strike_pause(run *r, const fault *f, const uint32_t *vertices, size_t count) {
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        hosts_signal(r, process_of(r, *v), SIGNAL_STOP);
        injection_resume_later(r, process_of(r, *v), f->ms);
        injection_log(r, f, *v, GRAPH_NONE, 0);
    }
}

/* An edge within one process has no connection to break. */
static bool sever(run *r, uint32_t edge, uint64_t ms) {
    graph_edge e = r->graph->edges[edge];
    if (process_of(r, e.source) == process_of(r, e.target)) return false;
    links_sever(r, process_of(r, e.source), process_of(r, e.target), ms);
    return true;
}

static void strike_reset(run *r, const fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (sever(r, edges[i], 0)) injection_log_edge(r, f, edges[i]);
}

static void strike_partition(run *r, const fault *f, const uint32_t *edges, size_t count) {
    uint64_t severed = 0;
    for (size_t i = 0; i < count; i++) severed += sever(r, edges[i], f->ms);
    if (severed) injection_log(r, f, GRAPH_NONE, GRAPH_NONE, severed);
}

static void strike_cut(run *r, const fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++) injection_log_edge(r, f, edges[i]);
}

/* The process knows of the crash from its set-up, but has to be awake for it. */
static void strike_crash(run *r, const fault *f, const uint32_t *vertices, size_t count) {
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        barrier_include(&r->barrier, process_of(r, *v));
        injection_log(r, f, *v, GRAPH_NONE, 0);
    }
}

const fault_kind fault_kinds[] = {
    {"kill", "times", AIM_VERTICES, EACH_ROUND, strike_kill},
    {"pause", "ms", AIM_VERTICES, EACH_ROUND, strike_pause},
    {"reset", "", AIM_EDGES, EACH_ROUND, strike_reset},
    {"corrupt", "", AIM_EDGES, EACH_MESSAGE, NULL, EFFECT_CORRUPT},
    {"delay", "ms jitter", AIM_EDGES, EACH_MESSAGE, NULL, EFFECT_DELAY},
    {"partition", "ms", AIM_SIDE, EACH_ROUND, strike_partition},
    {"drop", "", AIM_EDGES, EACH_MESSAGE, NULL, EFFECT_LOSE, .visible = true},
    {"cut", "", AIM_EDGES, FOR_GOOD, strike_cut, EFFECT_LOSE, .visible = true},
    {"crash", "", AIM_VERTICES, FOR_GOOD, strike_crash, .visible = true},
    {0},
};
