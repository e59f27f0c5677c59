#include "process/trial.h"

#include "process/report.h"
#include "process/setup.h"
#include "support/memory.h"

typedef struct {
    stepper stepper;
    uint64_t last_clock, most_rounds, lists;
    wire_reader orders;   /* Those that are still to come, after the clock of the first. */
    uint64_t order_clock; /* That clock, or TIMER_NEVER. */
    uint64_t work, largest_bytes;
    wide_sum terms; /* Since the last global wait. */
    buffer listing;
} trial_state;

static void await_next_orders(trial_state *t) {
    t->order_clock = wire_more(&t->orders) ? wire_get(&t->orders) : TIMER_NEVER;
}

static bool set_up(trial_state *t, wire_reader in, const program_set *programs, error *err) {
    stepper *s = &t->stepper;
    wire_reader setup = wire_read(wire_get_bytes(&in));
    wire_reader vertices = wire_read(wire_get_bytes(&in));
    wire_reader rules = wire_read(wire_get_bytes(&in));
    step_init_alone(s);
    if (!setup_read(s, &setup, programs, true, err)) return false;
    setup_read_vertices(s, &vertices);
    faults_read(&s->faults, &rules);
    t->last_clock = wire_get(&in);
    t->most_rounds = wire_get(&in);
    t->lists = wire_get(&in);
    t->orders = in;
    await_next_orders(t);
    return (!in.failed && wire_done(&setup) && wire_done(&vertices) && wire_done(&rules)) ||
           error_set(err, "the coordinator sent a malformed trial");
}

/* ---- The listing ---- */

static void list_running(trial_state *t) {
    const engine *e = &t->stepper.engine;
    wire_put(&t->listing, t->lists & LIST_RUNNING ? e->running : 0);
    for (uint32_t v = 0; t->lists & LIST_RUNNING && v < e->vertex_count; v++)
        if (e->vertices[v].vertex) wire_put(&t->listing, v);
}

static void list_and_send(void *context, letter *letters, uint32_t count) {
    trial_state *t = CONTAINER_OF(context, trial_state, stepper.router);
    const fault_player *faults = &t->stepper.faults;
    for (const letter *l = letters; l < letters + count; l++) {
        if (faults->slots && faults_withhold(faults, l->slot)) continue;
        wire_put(&t->listing, (uint64_t)l->slot + 1);
        wire_put_bytes(&t->listing, t->lists & LIST_CONTENTS ? letter_view(l) : (bytes){0});
    }
    routing_send(context, letters, count);
}

static bool run_listed_step(trial_state *t) {
    const engine *e = &t->stepper.engine;
    wire_put(&t->listing, t->stepper.clock);
    list_running(t);
    if (!step_run_vertices(&t->stepper, list_and_send)) return false;
    wire_put(&t->listing, 0);
    wire_put(&t->listing, e->awake_count);
    for (uint32_t i = 0; i < e->awake_count; i++) wire_put(&t->listing, e->awake[i]);
    return true;
}

/* ---- Steps ---- */

static bool run_step(trial_state *t, error *err) {
    stepper *s = &t->stepper;
    const traffic *sent = &s->router.sent;
    s->router.step++;
    if (s->clock == t->order_clock) {
        faults_take_orders(&s->faults, &t->orders);
        await_next_orders(t);
    }
    if (!(t->lists ? run_listed_step(t) : step_run_vertices(s, routing_send)))
        return error_set(err, "a vertex failed: %s", s->engine.failure.text);
    t->terms = wide_sum_add(s->all_quiet ? (wide_sum){0} : t->terms, s->engine.terms);
    s->engine.sum = t->terms;
    t->work += s->engine.awake_count + sent->messages;
    if (sent->largest_bytes > t->largest_bytes) t->largest_bytes = sent->largest_bytes;
    return true;
}

/* With a single process, this is all that is left of the coordinator's barrier. */
static trial_ending run_steps(trial_state *t, volatile uint64_t *steps, error *err) {
    stepper *s = &t->stepper;
    for (;;) {
        ++*steps;
        if (!run_step(t, err)) return TRIAL_FAILED;
        uint64_t next = faults_next_wake(&s->faults);
        s->all_quiet = next == TIMER_NEVER && engine_awaits_quiet(&s->engine);
        if (s->all_quiet) next = s->clock + 1;
        if (t->order_clock < next) next = t->order_clock;
        if (!s->engine.running) return TRIAL_ENDED;
        if (next > t->last_clock) return TRIAL_STOPPED;
        if (next == TIMER_NEVER) return TRIAL_ENDED;
        if (s->router.step > t->most_rounds) break;
        s->clock = next;
    }
    error_set(err, "a vertex had not returned within --max-rounds");
    return TRIAL_FAILED;
}

bool trial_run(bytes trial, const program_set *programs, volatile uint64_t *steps, buffer *answer) {
    trial_state *t = memory_zeroed(1, sizeof *t);
    stepper *s = &t->stepper;
    error cause;
    trial_ending ending =
        set_up(t, wire_read(trial), programs, &cause) ? run_steps(t, steps, &cause) : TRIAL_FAILED;
    wire_begin(answer, ending);
    if (ending == TRIAL_FAILED) {
        wire_put_text(answer, cause.text);
        return false;
    }
    wire_put(answer, s->router.step);
    wire_put(answer, s->clock);
    wire_put(answer, t->work);
    wire_put(answer, t->largest_bytes);
    wire_put_bytes(answer, buffer_view(&t->listing));
    report_put_output(answer, &s->engine, &s->links, &s->faults);
    buffer_free(&t->listing);
    return true;
}
