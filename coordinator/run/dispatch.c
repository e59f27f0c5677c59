#include "run/dispatch.h"

#include "run/plan/tracing.h"

static void on_listening(run_parts *r, uint32_t process, wire_reader *in) {
    roster_on_listening(&r->roster, process, in);
    links_connect(&r->links, process);
}

static void replay_next(run_parts *r, uint32_t process) {
    if (recovery_replay_next(&r->recovery, process) && r->status.stage == STAGE_COLLECT)
        collect_ask(&r->collection, process);
}

static void on_ready(run_parts *r, uint32_t process) {
    roster_on_ready(&r->roster, process);
    if (!recovery_is_under_way(&r->recovery, process)) return;
    tracing_note_process(&r->rounds.record->trace, &r->given, process, TRACE_REBUILT);
    replay_next(r, process);
}

static void on_output(run_parts *r, uint32_t process, wire_reader *in) {
    collect_on_output(&r->collection, process, in);
    injection_take_hits(&r->injector, process, in);
}

/* What a program says must not move the cursor or break the line. */
static error take_words(wire_reader *in) {
    error words;
    wire_get_text(in, words.text, sizeof words.text);
    for (char *c = words.text; *c; c++)
        if (text_control_bytes(text_view(c))) *c = ' ';
    return words;
}

static void on_running(run_parts *r, uint32_t process, wire_reader *in) {
    uint32_t vertices = inputs_vertices(&r->given, process).count;
    roster_blame(&r->roster, process, wire_get_below(in, vertices) + 1);
}

static void on_failure(run_parts *r, uint32_t process, wire_reader *in) {
    uint32_t vertices = inputs_vertices(&r->given, process).count;
    roster_blame(&r->roster, process, wire_get_below(in, vertices + 1));
    status_fail(&r->status, "%s failed %s: %s", roster_describe(&r->roster, process).text,
                status_moment(&r->status).text, take_words(in).text);
}

static void on_log(run_parts *r, uint32_t process, wire_reader *in) {
    vertex_list list = inputs_vertices(&r->given, process);
    uint32_t vertex = list.vertices[wire_get_below(in, list.count)];
    error line = take_words(in);
    if (!r->given.options->drops_logs)
        console_log(&r->console, graph_name(r->given.graph, vertex).text, r->status.round,
                    line.text);
}

uint64_t dispatch_frame(run_parts *r, uint32_t process, wire_reader *in) {
    process_stage stage = r->roster.entries[process].stage;
    uint64_t type = wire_get(in);
    if (type == FRAME_DONE && r->status.stage == STAGE_ROUNDS)
        rounds_on_done(&r->rounds, process, in);
    else if (type == FRAME_LISTENING && stage == PROCESS_STARTING)
        on_listening(r, process, in);
    else if (type == FRAME_READY && stage == PROCESS_LISTENING)
        on_ready(r, process);
    else if (type == FRAME_OUTPUT && r->status.stage == STAGE_COLLECT &&
             !r->collection.has_answered[process])
        on_output(r, process, in);
    else if (type == FRAME_REPLAY && recovery_is_under_way(&r->recovery, process))
        replay_next(r, process);
    else if (type == FRAME_LINK_DOWN)
        links_on_down(&r->links, process, in);
    else if (type == FRAME_LOG)
        on_log(r, process, in);
    else if (type == FRAME_RUNNING)
        on_running(r, process, in);
    else if (type == FRAME_FAILURE)
        on_failure(r, process, in);
    else if (type != FRAME_PING)
        wire_fail(in);
    if (!wire_done(in))
        status_fail(&r->status, "%s sent a malformed frame",
                    roster_describe(&r->roster, process).text);
    return type;
}
