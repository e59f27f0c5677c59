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
    f->random = random_open(s->given->task->seed, STREAM_FAULTS + f->stream);
    if (f->kind->aim == AIM_HOSTS)
        fault_aim_at_hosts(f, fleet_initial_hosts(s->fleet), target);
    else
        fault_aim_at(f, s->given->graph, on_host);
    return true;
}

bool injection_aim(injector *s, error *err) {
    bool *on_host = memory_zeroed(s->given->graph->vertex_count, sizeof *on_host), aimed = true;
    for (size_t i = 0; aimed && i < faults_of(s)->count; i++)
        aimed = aim(s, &faults_of(s)->items[i], on_host, err);
    free(on_host);
    return aimed;
}

/* ---- Striking ---- */

void injection_take_hits(injector *s, uint32_t process, wire_reader *in) {
    while (wire_more(in)) {
        uint32_t slot = wire_get_below(in, plan_slot_count(s->given->plan, process));
        uint32_t index = wire_get_below(in, (uint32_t)faults_of(s)->count);
        uint64_t round = wire_get(in), hits = wire_get(in);
        if (in->failed) return;
        slot_edge e = plan_slot_edge(s->given->plan, s->given->graph, process, slot);
        const fault_kind *kind = faults_of(s)->items[index].kind;
        if (kind->effect == EFFECT_LOSE) s->record->lost_messages += hits;
        if (kind->timing == EACH_MESSAGE)
            run_record_add_event(s->record,
                                 (fault_event){round, index, e.vertex, e.neighbor, hits,
                                               graph_copy_number(s->given->graph, e.edge)});
    }
}

void injection_strike(injector *s) {
    uint64_t round = s->barrier->step + 1;
    for (size_t i = 0; i < faults_of(s)->count; i++) {
        fault *f = &faults_of(s)->items[i];
        uint64_t last = f->kind->timing == PERMANENT ? f->first_round : f->last_round;
        if (f->kind->action == ACTION_NONE || round < f->first_round || round > last) continue;
        uint32_t *chosen = memory_resize(NULL, f->target_count, sizeof *chosen);
        size_t count = fault_draw(f, chosen);
        if (count) strikes_apply(s, f, chosen, count);
        free(chosen);
    }
}
