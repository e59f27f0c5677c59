#include "run/rounds/strikes.h"

#include <stdlib.h>

#include "support/memory.h"

static void log_event(injector *s, const fault *f, fault_event event) {
    event.round = s->barrier->step + 1;
    event.fault = (uint32_t)(f - s->given->options->faults.items);
    run_record_add_event(s->record, event);
}

static void log_vertex(injector *s, const fault *f, uint32_t v) {
    log_event(s, f, (fault_event){.vertex = v, .other = GRAPH_NONE});
}

static void log_edge(injector *s, const fault *f, uint32_t edge) {
    const graph *g = s->given->graph;
    log_event(s, f,
              (fault_event){.vertex = g->edges[edge].source,
                            .other = g->edges[edge].target,
                            .copy = graph_copy_number(g, edge)});
}

static uint32_t process_of(const injector *s, uint32_t v) { return s->given->plan->process_of[v]; }

static void strike_kill(injector *s, const fault *f, const uint32_t *vertices, size_t count) {
    bool *taken = memory_zeroed(s->given->plan->process_count, sizeof *taken);
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        for (uint64_t i = 0; i < f->times && !taken[process_of(s, *v)]; i++) {
            recovery_kill(s->recovery, process_of(s, *v));
            log_vertex(s, f, *v);
        }
        taken[process_of(s, *v)] = true;
    }
    free(taken);
}

static void strike_pause(injector *s, const fault *f, const uint32_t *vertices, size_t count) {
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        pauses_add(s->pauses, process_of(s, *v), f->ms);
        log_vertex(s, f, *v);
    }
}

/* An edge within one process has no connection to break. */
static bool sever(injector *s, uint32_t edge, uint64_t ms) {
    graph_edge e = s->given->graph->edges[edge];
    if (process_of(s, e.source) == process_of(s, e.target)) return false;
    links_sever(s->links, process_of(s, e.source), process_of(s, e.target), ms);
    return true;
}

static void strike_reset(injector *s, const fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (sever(s, edges[i], 0)) log_edge(s, f, edges[i]);
}

static void strike_partition(injector *s, const fault *f, const uint32_t *edges, size_t count) {
    uint64_t severed = 0;
    for (size_t i = 0; i < count; i++) severed += sever(s, edges[i], f->ms);
    if (severed)
        log_event(s, f, (fault_event){.vertex = GRAPH_NONE, .other = GRAPH_NONE, .count = severed});
}

static void strike_lose(injector *s, const fault *f, const uint32_t *hosts, size_t count) {
    for (const uint32_t *index = hosts; index < hosts + count; index++) {
        if (s->fleet->hosts[*index]->offer.lost) continue;
        hosting_kill(s->hosting, s->fleet->hosts[*index]);
        log_event(s, f, (fault_event){.vertex = GRAPH_NONE, .other = GRAPH_NONE, .host = *index});
    }
}

static void strike_cut(injector *s, const fault *f, const uint32_t *edges, size_t count) {
    for (size_t i = 0; i < count; i++) log_edge(s, f, edges[i]);
}

/* The process knows of the crash from its set-up, but has to be awake for it. */
static void strike_crash(injector *s, const fault *f, const uint32_t *vertices, size_t count) {
    for (const uint32_t *v = vertices; v < vertices + count; v++) {
        barrier_include(s->barrier, process_of(s, *v));
        log_vertex(s, f, *v);
    }
}

void strikes_apply(injector *s, const fault *f, const uint32_t *targets, size_t count) {
    static void (*const actions[])(injector *, const fault *, const uint32_t *, size_t) = {
        [ACTION_KILL] = strike_kill,   [ACTION_PAUSE] = strike_pause,
        [ACTION_RESET] = strike_reset, [ACTION_PARTITION] = strike_partition,
        [ACTION_LOSE] = strike_lose,   [ACTION_CUT] = strike_cut,
        [ACTION_CRASH] = strike_crash};
    actions[f->kind->action](s, f, targets, count);
}
