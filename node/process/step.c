#include "process/step.h"

#include "process/report.h"
#include "support/memory.h"

/* The lines of a replay were shown when the step first ran. */
static void send_log_line(engine *e, uint32_t vertex, const char *text) {
    stepper *s = CONTAINER_OF(e, stepper, engine);
    if (s->router.replaying || ++s->log_lines > MOST_LOG_LINES) return;
    buffer *out = uplink_begin(s->uplink, FRAME_LOG);
    wire_put(out, vertex);
    wire_put_text(out, s->log_lines < MOST_LOG_LINES ? text : "(further lines are left out)");
    uplink_send(s->uplink);
}

static bool take_data(void *context, wire_reader *in) {
    stepper *s = context;
    return routing_receive(&s->router, in);
}

static bool repeats_first_run(stepper *s) {
    bytes first = buffer_view(&s->first_receipt), now = buffer_view(&s->router.sent.receipt.fields);
    if (bytes_equal(first, now)) return true;
    report_divergence(s->uplink, receipt_find_culprit(first, now), s->router.step);
    return false;
}

bool step_run_vertices(stepper *s, engine_sender *send) {
    faults_begin_step(&s->faults, s->router.step);
    if (s->all_quiet) engine_wake_quiet(&s->engine);
    routing_begin_step(&s->router);
    if (!engine_step(&s->engine, s->clock, send, &s->router)) return false;
    faults_end_step(&s->faults);
    return true;
}

/* A replay that diverges keeps its last frames back, so that no other replay diverges through it.
 */
static void run_step(void *context) {
    stepper *s = context;
    if (!step_run_vertices(s, routing_send)) {
        uplink_blame(s->uplink, s->engine.failure.vertex + 1, s->engine.failure.text);
        return;
    }
    if (s->engine.recovers) receipt_end(&s->router.sent.receipt, &s->engine);
    if (s->router.replaying && !repeats_first_run(s)) return;
    routing_end_step(&s->router);
    if (s->router.replaying && s->engine.recorder) recorder_end_step(s->engine.recorder, NULL);
    if (s->router.replaying)
        uplink_signal(s->uplink, FRAME_REPLAY);
    else
        report_done(s->uplink, &s->router);
}

void step_init_alone(stepper *s) {
    *s = (stepper){.faults = {&s->engine, routing_deliver, &s->router, {&s->engine}},
                   .router = {.engine = &s->engine, .links = &s->links, .faults = &s->faults}};
}

void step_init(stepper *s, uv_loop_t *loop, uplink *up) {
    static const links_events events = {.on_data = take_data, .on_step_possible = run_step};
    step_init_alone(s);
    s->uplink = up;
    s->engine.on_log = send_log_line;
    links_init(&s->links, loop, up, &events, s);
}

void step_release(stepper *s, wire_reader *in, bool replaying) {
    s->router.replaying = replaying;
    if (replaying) {
        bytes first = wire_get_bytes(in);
        buffer_clear(&s->first_receipt);
        buffer_append(&s->first_receipt, first.data, first.size);
    }
    s->router.step = wire_get(in);
    s->clock = wire_get(in);
    s->all_quiet = wire_get(in);
    if (s->all_quiet) s->engine.sum = wide_sum_get(in);
    s->log_lines = 0;
    faults_take_orders(&s->faults, in);
    links_await(&s->links, in);
}
