/* The main loop of a vertex process, and its side of the conversation with the coordinator. */
#include <stdarg.h>
#include <unistd.h>

#include "process/state.h"

void process_send(process *p) { channel_send(p->agent, buffer_view(&p->frame)); }

void process_signal(process *p, frame_type type) {
    wire_begin(&p->frame, type);
    process_send(p);
}

/* The process stays, so that this explanation arrives in place of a bare exit. */
void process_fail(process *p, const char *format, ...) {
    error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    wire_begin(&p->frame, FRAME_FAILURE);
    wire_put(&p->frame, 0);
    wire_put_text(&p->frame, cause.text);
    process_send(p);
}

static void send_output(process *p) {
    const engine *e = &p->engine;
    buffer *out = &p->frame;
    wire_begin(out, FRAME_OUTPUT);
    wire_put(out, e->counter_count);
    for (uint32_t i = 0; i < e->counter_count; i++) {
        wire_put_text(out, e->counters[i].name);
        wire_put(out, e->counters[i].sum);
    }
    wire_put(out, e->shortfall.vertex);
    wire_put_text(out, e->shortfall.text ? e->shortfall.text : "");
    for (uint32_t v = 0; v < e->vertex_count; v++) wire_put(out, e->vertices[v].output);
    for (uint32_t slot = 0; slot < e->slot_count; slot++) wire_put(out, e->slots[slot].output);
    faults_put_hits(p, out);
    process_send(p);
}

static void obey(process *p, wire_reader *in) {
    uint64_t type = wire_get(in);
    error err;
    if (type == FRAME_RELEASE || type == FRAME_REPLAY)
        step_release(p, in, type == FRAME_REPLAY);
    else if (type == FRAME_SEVER)
        links_sever(p, in);
    else if (type == FRAME_DIAL)
        links_dial(p, in);
    else if (type == FRAME_COLLECT)
        send_output(p);
    else if (type == FRAME_PING)
        process_signal(p, FRAME_PING);
    else if (type != FRAME_SETUP)
        wire_fail(in);
    else if (!setup_read(p, in, &err) || !links_start(p, &err))
        process_fail(p, "%s", err.text);
    if (!wire_done(in)) process_fail(p, "the coordinator sent a malformed frame");
}

static void on_agent_readable(channel *ch) {
    for (wire_reader in; channel_next(ch, &in);) obey(channel_owner(ch), &in);
}

static void on_agent_failed(channel *ch, const char *cause) {
    (void)ch, (void)cause;
    _exit(STATUS_FAILED);
}

static void open_port(process *p, const process_place *place) {
    address at = place->listen_at;
    p->listen_fd = listener_bind(&at);
    for (int left = place->last_port - place->first_port; left > 0 && p->listen_fd == UV_EADDRINUSE;
         left--) {
        uint16_t port = address_port(&at);
        address_set_port(&at, port == place->last_port ? place->first_port : port + 1);
        p->listen_fd = listener_bind(&at);
    }
    if (p->listen_fd < 0) {
        process_fail(p, "cannot listen at %s: %s", address_format(&at).text,
                     uv_strerror(p->listen_fd));
        return;
    }
    wire_begin(&p->frame, FRAME_LISTENING);
    wire_put(&p->frame, (uint64_t)getpid());
    wire_put_text(&p->frame, address_format(&at).text);
    process_send(p);
}

void process_main(int agent_fd, const process_place *place, program_finder *find) {
    static const channel_events events = {.on_readable = on_agent_readable,
                                          .on_failed = on_agent_failed};
    process p = {.agent_fd = agent_fd, .allows_exec = place->allows_exec, .find_program = find};
    if (uv_loop_init(&p.loop) == 0) {
        p.agent = channel_open_pair(&p.loop, agent_fd, &events, &p);
        open_port(&p, place);
        uv_run(&p.loop, UV_RUN_DEFAULT);
    }
    _exit(STATUS_FAILED);
}
