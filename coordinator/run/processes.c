/* What the coordinator does with each frame from a vertex process. */
#include "run/state.h"

static void on_listening(run *r, uint32_t process, wire_reader *in) {
    process_state *p = &r->processes[process];
    p->culprit = 0;
    p->pid = wire_get(in);
    address_text text;
    wire_get_text(in, text.text, sizeof text.text);
    if (!address_parse(text.text, &p->address)) wire_fail(in);
    p->stage = PROCESS_LISTENING;
    setup_send(r, process);
    links_connect(r, process);
}

static void on_ready(run *r, uint32_t process) {
    process_state *p = &r->processes[process];
    p->stage = PROCESS_READY;
    if (r->stage == STAGE_CONNECT && !p->counted) {
        p->counted = true;
        r->pending--;
    }
    if (p->recovering)
        recovery_go_on(r, process);
    else
        run_go_on(r);
}

/* What a program says must not move the cursor or break the line. */
static error take_words(wire_reader *in) {
    error words;
    wire_get_text(in, words.text, sizeof words.text);
    for (char *c = words.text; *c; c++)
        if (text_control_bytes(text_view(c))) *c = ' ';
    return words;
}

static uint32_t vertex_count(const run *r, uint32_t process) {
    return plan_vertices(&r->plan, r->graph, process).count;
}

static void on_failure(run *r, uint32_t process, wire_reader *in) {
    r->processes[process].culprit = wire_get_below(in, vertex_count(r, process) + 1);
    run_fail(r, "%s failed %s: %s", status_process(r, process).text, status_moment(r).text,
             take_words(in).text);
}

static void on_log(const run *r, uint32_t process, wire_reader *in) {
    vertex_list list = plan_vertices(&r->plan, r->graph, process);
    uint32_t vertex = list.vertices[wire_get_below(in, list.count)];
    status_log(r, vertex, take_words(in).text);
}

void processes_take_frame(run *r, uint32_t process, wire_reader *in) {
    process_stage stage = r->processes[process].stage;
    uint64_t type = wire_get(in);
    r->processes[process].silent &= type == FRAME_RUNNING || type == FRAME_LOG;
    if (type == FRAME_DONE && r->stage == STAGE_ROUNDS)
        rounds_on_done(r, process, in);
    else if (type == FRAME_LISTENING && stage == PROCESS_STARTING)
        on_listening(r, process, in);
    else if (type == FRAME_READY && stage == PROCESS_LISTENING)
        on_ready(r, process);
    else if (type == FRAME_OUTPUT && r->stage == STAGE_COLLECT && !r->processes[process].counted)
        collect_on_output(r, process, in);
    else if (type == FRAME_REPLAY && r->processes[process].recovering)
        recovery_go_on(r, process);
    else if (type == FRAME_LINK_DOWN)
        links_on_down(r, process, in);
    else if (type == FRAME_LOG)
        on_log(r, process, in);
    else if (type == FRAME_RUNNING)
        r->processes[process].culprit = wire_get_below(in, vertex_count(r, process)) + 1;
    else if (type == FRAME_FAILURE)
        on_failure(r, process, in);
    else if (type != FRAME_PING)
        wire_fail(in);
    if (!wire_done(in)) run_fail(r, "%s sent a malformed frame", status_process(r, process).text);
}
