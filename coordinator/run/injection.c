/* Brings the user's faults into a run: aims them, tells the processes their part, lets them strike
 * in their rounds, and keeps the log of those that fired. */
#include <stdlib.h>

#include "run/state.h"
#include "support/memory.h"
#include "support/number.h"

static const fault_list *faults_of(const run *r) { return &r->options->faults; }

static uint32_t number_of(const run *r, const fault *f) {
    return (uint32_t)(f - faults_of(r)->items);
}

/* ---- Aiming ---- */

/* By name, or by its number from 1 in the order of the names. */
static uint32_t find_host(const run *r, const char *name) {
    uint64_t number = 0;
    for (uint32_t i = 0; i < r->host_count; i++)
        if (strcmp(r->hosts[i].name, name) == 0) return i;
    return number_parse(name, 1, r->host_count, &number) ? (uint32_t)number - 1 : GRAPH_NONE;
}

static bool aim(run *r, fault *f, bool *on_host, error *err) {
    uint32_t target = f->host ? find_host(r, f->host) : 0;
    r->record->bad_input |= target == GRAPH_NONE;
    if (target == GRAPH_NONE)
        return error_set(err, "fault %s: no such host has joined",
                         text_quote(text_view(f->text)).text);
    for (uint32_t v = 0; f->host && v < r->graph->vertex_count; v++)
        on_host[v] = r->processes[r->plan.process_of[v]].host == target;
    f->random = random_open(r->task->seed, STREAM_FAULTS + f->stream);
    fault_aim_at(f, r->graph, on_host);
    return true;
}

bool injection_aim(run *r, error *err) {
    bool *on_host = memory_zeroed(r->graph->vertex_count, sizeof *on_host), aimed = true;
    for (size_t i = 0; aimed && i < faults_of(r)->count; i++)
        aimed = aim(r, &faults_of(r)->items[i], on_host, err);
    free(on_host);
    return aimed;
}

/* ---- The processes' part ---- */

typedef struct {
    buffer items;
    uint64_t count;
} section;

static void put_section(buffer *out, section *s) {
    wire_put(out, s->count);
    buffer_append(out, s->items.data, s->items.size);
    buffer_free(&s->items);
}

static void add_rules(const run *r, section *rules, uint32_t slot, uint32_t edge) {
    for (size_t i = 0; i < faults_of(r)->count; i++) {
        const fault *f = &faults_of(r)->items[i];
        if (f->kind->effect == EFFECT_NONE || !fault_targets(f, edge)) continue;
        const uint64_t fields[] = {slot,          i,
                                   f->stream,     f->kind->effect,
                                   f->p_e9,       f->first_round,
                                   f->last_round, f->most_hits,
                                   f->ms,         f->jitter_ms};
        for (size_t field = 0; field < COUNT_OF(fields); field++)
            wire_put(&rules->items, fields[field]);
        rules->count++;
    }
}

static void add_crashes(const run *r, section *crashes, uint32_t index, uint32_t v) {
    for (size_t i = 0; i < faults_of(r)->count; i++) {
        const fault *f = &faults_of(r)->items[i];
        if (f->kind->timing != FOR_GOOD || f->kind->aim != AIM_VERTICES || !fault_targets(f, v))
            continue;
        wire_put(&crashes->items, index);
        wire_put(&crashes->items, f->first_round);
        crashes->count++;
    }
}

void injection_put_plan(const run *r, uint32_t process, buffer *out) {
    const graph *g = r->graph;
    vertex_list list = plan_vertices(&r->plan, g, process);
    section crashes = {0}, rules = {0};
    for (uint32_t i = 0, slot = 0; faults_of(r)->count && i < list.count; i++) {
        uint32_t v = list.vertices[i];
        add_crashes(r, &crashes, i, v);
        for (uint32_t port = g->first_port[v]; port < g->first_port[v + 1]; port++)
            add_rules(r, &rules, slot++, g->ports[port].edge);
    }
    put_section(out, &crashes);
    put_section(out, &rules);
}

/* ---- The log ---- */

static void log_event(run *r, fault_event event) {
    run_record *record = r->record;
    record->events =
        memory_grow(record->events, &r->event_capacity, record->event_count + 1, sizeof event);
    record->events[record->event_count++] = event;
}

void injection_log(run *r, const fault *f, uint32_t vertex, uint32_t other, uint64_t count) {
    log_event(r, (fault_event){r->barrier.step + 1, number_of(r, f), vertex, other, count});
}

void injection_log_edge(run *r, const fault *f, uint32_t edge) {
    graph_edge e = r->graph->edges[edge];
    log_event(r, (fault_event){r->barrier.step + 1, number_of(r, f), e.source, e.target, 0,
                               graph_copy_number(r->graph, edge)});
}

void injection_take_hits(run *r, uint32_t process, wire_reader *in) {
    while (wire_more(in)) {
        uint32_t slot = wire_get_below(in, plan_slot_count(&r->plan, process));
        uint32_t index = wire_get_below(in, (uint32_t)faults_of(r)->count);
        uint64_t round = wire_get(in), hits = wire_get(in);
        if (in->failed) return;
        slot_edge e = plan_slot_edge(&r->plan, r->graph, process, slot);
        const fault_kind *kind = faults_of(r)->items[index].kind;
        if (kind->effect == EFFECT_LOSE) r->record->lost_messages += hits;
        if (kind->timing == EACH_MESSAGE)
            log_event(r, (fault_event){round, index, e.vertex, e.neighbor, hits,
                                       graph_copy_number(r->graph, e.edge)});
    }
}

static int in_order(const void *a, const void *b) {
    const fault_event *x = a, *y = b;
    const uint64_t left[] = {x->round, x->fault, x->vertex, x->other, x->copy};
    const uint64_t right[] = {y->round, y->fault, y->vertex, y->other, y->copy};
    for (size_t i = 0; i < COUNT_OF(left); i++)
        if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
    return 0;
}

void injection_finish(run *r) {
    if (r->record->events)
        qsort(r->record->events, r->record->event_count, sizeof(fault_event), in_order);
    timers_free(&r->pauses);
}

/* ---- Time ---- */

void injection_strike(run *r) {
    uint64_t round = r->barrier.step + 1;
    for (size_t i = 0; i < faults_of(r)->count; i++) {
        fault *f = &faults_of(r)->items[i];
        uint64_t last = f->kind->timing == FOR_GOOD ? f->first_round : f->last_round;
        if (!f->kind->strike || round < f->first_round || round > last) continue;
        uint32_t *chosen = memory_resize(NULL, f->target_count, sizeof *chosen);
        size_t count = fault_draw(f, chosen);
        if (count) f->kind->strike(r, f, chosen, count);
        free(chosen);
    }
}

static void on_pause_over(uv_timer_t *alarm) {
    run *r = CONTAINER_OF(alarm, run, pause_alarm);
    uint64_t now_ms = uv_now(&r->loop);
    for (timer *t; r->stage != STAGE_STOP && (t = timers_pop(&r->pauses, now_ms));)
        hosts_signal(r, (uint32_t)(CONTAINER_OF(t, process_state, pause) - r->processes),
                     SIGNAL_CONTINUE);
    if (r->stage != STAGE_STOP && r->pauses.count)
        uv_timer_start(alarm, on_pause_over, timers_next_due(&r->pauses) - now_ms, 0);
}

void injection_resume_later(run *r, uint32_t process, uint64_t ms) {
    process_state *p = &r->processes[process];
    uint64_t end_ms = uv_now(&r->loop) + ms;
    if (end_ms > p->paused_until_ms) p->paused_until_ms = end_ms;
    timers_set(&r->pauses, &p->pause, p->paused_until_ms, process);
    uv_timer_start(&r->pause_alarm, on_pause_over, 0, 0);
}
