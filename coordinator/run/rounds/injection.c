#include "run/rounds/injection.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"

static const fault_list *faults_of(const injector *s) { return &s->given->options->faults; }

/* ---- Aiming ---- */

/* By name, or by its number from 1 in the order of the names. */
static uint32_t find_host(const fleet *hosts, const char *name) {
    uint64_t number = 0;
    uint32_t index = fleet_find(hosts, name);
    if (index < fleet_initial_hosts(hosts)) return index;
    return number_parse(name, 1, fleet_initial_hosts(hosts), &number) ? (uint32_t)number - 1
                                                                      : GRAPH_NONE;
}

static bool aim(injector *s, fault *f, bool *on_host, error *err) {
    uint32_t target = f->host ? find_host(s->fleet, f->host) : 0;
    s->record->bad_input |= target == GRAPH_NONE;
    if (target == GRAPH_NONE)
        return error_set(err, "fault %s: no such host has joined",
                         text_quote(text_view(f->text)).text);
    for (uint32_t v = 0; f->host && v < s->given->graph->vertex_count; v++)
        on_host[v] = s->fleet->homes[s->given->plan->process_of[v]].host == target;
    f->seed = s->given->task->seed;
    if (f->kind->aim == AIM_HOSTS)
        fault_aim_at_hosts(f, fleet_initial_hosts(s->fleet), target);
    else
        fault_aim_at(f, s->given->graph, on_host);
    return true;
}

/* The senders play the faults on messages, and the coordinator the others. */
static void sort_by_player(injector *s) {
    const fault_list *all = faults_of(s);
    s->message_faults = fault_index_make(all, s->given->graph);
    s->agenda = agenda_make(all);
    s->barrier->fault_clock = agenda_next_clock(&s->agenda);
    s->by_round = memory_resize(NULL, all->count, sizeof(fault *));
    for (size_t i = 0; i < all->count; i++) {
        fault *f = &all->items[i];
        if (f->kind->action != ACTION_NONE && f->kind->action != ACTION_FORGE && !agenda_takes(f))
            s->by_round[s->by_round_count++] = f;
    }
}

bool injection_aim(injector *s, error *err) {
    bool *on_host = memory_zeroed(s->given->graph->vertex_count, sizeof *on_host), aimed = true;
    for (size_t i = 0; aimed && i < faults_of(s)->count; i++)
        aimed = aim(s, &faults_of(s)->items[i], on_host, err);
    free(on_host);
    if (aimed) sort_by_player(s);
    return aimed;
}

void injection_free(injector *s) {
    fault_index_free(&s->message_faults);
    agenda_free(&s->agenda);
    free(s->by_round);
    free(s->index_in_process);
}

/* ---- Striking ---- */

void injection_take_hits(injector *s, uint32_t process, wire_reader *in) {
    s->record->lost_messages += wire_get(in);
    while (wire_more(in)) {
        uint32_t slot = wire_get_below(in, plan_slot_count(s->given->plan, process));
        uint32_t index = wire_get_below(in, (uint32_t)faults_of(s)->count);
        uint64_t round = wire_get(in), hits = wire_get(in);
        if (in->failed) return;
        slot_edge e = plan_slot_edge(s->given->plan, s->given->graph, process, slot);
        const fault_kind *kind = faults_of(s)->items[index].kind;
        faults_of(s)->items[index].has_fired = true;
        if (kind->action != ACTION_CUT)
            run_record_add_event(s->record,
                                 (fault_event){round, index, e.vertex, e.neighbor, hits,
                                               graph_copy_number(s->given->graph, e.edge)});
    }
}

/* A fault that goes by the clock strikes in the first step that reaches or passes its time. */
static bool is_due(const injector *s, const fault *f, uint64_t clock) {
    const barrier *b = s->barrier;
    uint64_t last = f->kind->timing == PERMANENT ? f->first_time : f->last_time;
    if (f->by_clock) return clock >= f->first_time && (b->step == 0 || b->clock < last);
    return b->step + 1 >= f->first_time && b->step + 1 <= last;
}

void injection_strike(injector *s) {
    uint64_t clock = barrier_next_clock(s->barrier);
    for (fault **f = s->by_round; f < s->by_round + s->by_round_count; f++) {
        if (!is_due(s, *f, clock)) continue;
        uint32_t *chosen = memory_resize(NULL, (*f)->target_count, sizeof *chosen);
        size_t count = fault_draw(*f, chosen);
        if (count) strikes_apply(s, *f, chosen, count);
        free(chosen);
    }
    uint32_t target = 0;
    for (fault *f; (f = agenda_take(&s->agenda, clock, &target));) strikes_apply(s, f, &target, 1);
    s->barrier->fault_clock = agenda_next_clock(&s->agenda);
}
