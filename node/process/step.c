#include "process/step.h"

#include "process/report.h"
#include "process/witness.h"

static bool take_data(void *context, wire_reader *in) {
    stepper *s = context;
    return routing_receive(&s->router, in);
}

static void run_step(void *context) {
    stepper *s = context;
    faults_crash_vertices(&s->faults, &s->engine, s->router.step);
    if (s->all_quiet) engine_wake_quiet(&s->engine);
    routing_begin_step(&s->router);
    if (!engine_step(&s->engine, s->clock, routing_send, &s->router)) {
        report_failure(s->uplink, &s->engine);
        return;
    }
    routing_end_step(&s->router);
    if (s->router.replaying && s->engine.journal) journal_end_step(s->engine.journal, NULL);
    if (s->router.replaying)
        uplink_signal(s->uplink, FRAME_REPLAY);
    else
        report_done(s->uplink, &s->engine, &s->router.sent);
}

void step_init(stepper *s, uv_loop_t *loop, uplink *up) {
    static const links_events events = {.on_data = take_data, .on_step_possible = run_step};
    *s = (stepper){.uplink = up,
                   .router = {.engine = &s->engine, .links = &s->links, .faults = &s->faults}};
    links_init(&s->links, loop, up, &events, s);
}

void step_release(stepper *s, wire_reader *in, bool replaying) {
    s->router.replaying = replaying;
    s->router.step = wire_get(in);
    s->clock = wire_get(in);
    s->all_quiet = wire_get(in);
    witness_begin_step(replaying);
    links_await(&s->links, in);
}
