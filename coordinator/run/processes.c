/* What the coordinator does with each frame from a vertex process. */
#include "run/state.h"

static void on_listening(run *r, uint32_t process, wire_reader *in) {
    process_state *p = &r->processes[process];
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

static void on_failure(run *r, uint32_t process, wire_reader *in) {
    vertex_list list = plan_vertices(&r->plan, r->graph, process);
    uint32_t culprit = wire_get_below(in, list.count + 1);
    error cause;
    wire_get_text(in, cause.text, sizeof cause.text);
    phrase who = status_process(r, process);
    if (culprit)
        snprintf(who.text, sizeof who.text, "vertex %s",
                 graph_name(r->graph, list.vertices[culprit - 1]).text);
    run_fail(r, "%s failed %s: %s", who.text, status_moment(r).text, cause.text);
}

void processes_take_frame(run *r, uint32_t process, wire_reader *in) {
    process_stage stage = r->processes[process].stage;
    uint64_t type = wire_get(in);
    r->processes[process].silent = false;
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
    else if (type == FRAME_FAILURE)
        on_failure(r, process, in);
    else if (type != FRAME_PING)
        wire_fail(in);
    if (!wire_done(in)) run_fail(r, "%s sent a malformed frame", status_process(r, process).text);
}
