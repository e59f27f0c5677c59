#include "hunt/trial.h"

#include "faults/faulty.h"
#include "run/plan/setup_faults.h"
#include "support/memory.h"
#include "support/number.h"
#include "wire.h"

trial trial_copy(const trial *t) {
    return (trial){case_hold(t->setting), struck_copy(&t->faults, 0, t->faults.count, true)};
}

void trial_free(trial *t) {
    case_release(t->setting);
    struck_free(&t->faults);
    buffer_free(&t->listing);
    *t = (trial){0};
}

/* A process wants the rules that begin at the latest clock first. */
static void put_rules(buffer *out, const trial *t) {
    for (size_t i = t->faults.count; i-- > 0;) {
        const struck_fault *deed = &t->faults.items[i];
        if (!deed->effect) continue;
        bytes forgery = struck_detail(&t->faults, deed);
        fault f = {&(fault_kind){.effect = deed->effect},
                   .by_clock = true,
                   .first_time = deed->clock,
                   .last_time = deed->clock,
                   .p_e9 = BILLION,
                   .most_hits = UINT64_MAX,
                   .delay = deed->delay,
                   .overtake = deed->overtake,
                   .forgery = {(uint8_t *)forgery.data, forgery.size},
                   .silences = deed->silences};
        setup_put_rule(out, t->setting->slot_of[deed->place], &f, (uint32_t)i);
    }
}

static void put_reached_ports(buffer *out, const graph *g, uint32_t v, bytes reached) {
    buffer ports = {0};
    uint32_t count = 0, neighbor = 0;
    for (size_t at = 0; at < reached.size; at += sizeof neighbor) {
        memcpy(&neighbor, reached.data + at, sizeof neighbor);
        for (uint32_t port = 0; port < graph_degree(g, v); port++) {
            if (g->ports[g->first_port[v] + port].neighbor != neighbor) continue;
            wire_put(&ports, port);
            count++;
        }
    }
    wire_put(out, count);
    buffer_append(out, ports.data, ports.size);
    buffer_free(&ports);
}

static void put_order(buffer *out, const trial *t, const struck_fault *deed) {
    const hunt_case *c = t->setting;
    uint32_t v = deed->effect ? fault_sender(&c->graph, deed->place) : deed->place;
    wire_put(out, deed->effect ? ORDER_FORGE : deed->order);
    wire_put(out, c->index_of[v]);
    if (deed->effect)
        wire_put(out, c->plan.slot_port[c->slot_of[deed->place]] - c->graph.first_port[v]);
    else if (deed->order == ORDER_LAST_STEP)
        put_reached_ports(out, &c->graph, v, struck_detail(&t->faults, deed));
}

static void put_orders(buffer *out, const trial *t) {
    const struck_fault *last = NULL;
    for (size_t i = 0; i < t->faults.count; i++) {
        const struck_fault *deed = &t->faults.items[i];
        if (deed->effect && deed->effect != EFFECT_FORGE) continue;
        if (last && last->clock != deed->clock) wire_put(out, ORDER_END);
        if (!last || last->clock != deed->clock) wire_put(out, deed->clock);
        put_order(out, t, last = deed);
    }
    if (last) wire_put(out, ORDER_END);
}

void trial_write(const trial *t, buffer *batch) {
    const run_options *options = t->setting->given.options;
    buffer fields = {0}, rules = {0};
    put_rules(&rules, t);
    buffer_append(&fields, t->setting->setup.data, t->setting->setup.size);
    wire_put_bytes(&fields, buffer_view(&rules));
    wire_put(&fields, options->stop_at);
    wire_put(&fields, options->max_rounds);
    wire_put(&fields, t->lists);
    put_orders(&fields, t);
    wire_put_bytes(batch, buffer_view(&fields));
    buffer_free(&fields);
    buffer_free(&rules);
}

uint8_t *trial_find_faulty(const trial *t, uint64_t clock) {
    const graph *g = &t->setting->graph;
    uint8_t *faulty = NULL;
    for (size_t i = 0; i < t->faults.count && t->faults.items[i].clock <= clock; i++) {
        const struck_fault *deed = &t->faults.items[i];
        if (deed->effect == EFFECT_FORGE)
            faulty_mark(&faulty, g, fault_sender(g, deed->place), FAULTY_TRAITOR);
        else if (!deed->effect && deed->order != ORDER_REBOOT)
            faulty_mark(&faulty, g, deed->place, FAULTY_CRASHED);
    }
    return faulty;
}
