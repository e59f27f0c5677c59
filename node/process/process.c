/* The main loop of a vertex process, and its side of the conversation with the coordinator. */
#include "process/process.h"

#include <unistd.h>

#include "process/crash_reporter.h"
#include "process/report.h"
#include "process/setup.h"

typedef struct {
    uv_loop_t loop;
    uplink uplink;
    stepper stepper;
    const program_set *programs;
    bool allows_exec;
    bool refused; /* The process cannot run the program, and ignores all further frames. */
    int listen_fd;
} process;

static void begin_set_up(process *p, wire_reader *in) {
    error err;
    p->refused = !setup_read(&p->stepper, in, p->programs, p->allows_exec, &err);
    if (p->refused) uplink_fail(&p->uplink, "%s", err.text);
}

/* The faults of the last vertices end the set-up. */
static void take_faults(process *p, wire_reader *in) {
    stepper *s = &p->stepper;
    error err;
    faults_read(&s->faults, in);
    if (s->engine.vertex_count < s->planned_vertices) return;
    if (links_start(&s->links, p->listen_fd, &err))
        crash_reporter_start(&s->engine, &p->uplink);
    else
        uplink_fail(&p->uplink, "%s", err.text);
}

static void send_output(stepper *s) {
    report_put_output(uplink_begin(s->uplink, FRAME_OUTPUT), &s->engine, &s->links, &s->faults);
    uplink_send(s->uplink);
}

static void obey(process *p, wire_reader *in) {
    uint64_t type = wire_get(in);
    stepper *s = &p->stepper;
    if (type == FRAME_RELEASE || type == FRAME_REPLAY)
        step_release(s, in, type == FRAME_REPLAY);
    else if (type == FRAME_SEVER)
        links_sever(&s->links, in);
    else if (type == FRAME_DIAL)
        links_dial(&s->links, in);
    else if (type == FRAME_COLLECT)
        send_output(s);
    else if (type == FRAME_PING)
        uplink_signal(&p->uplink, FRAME_PING);
    else if (type == FRAME_SETUP)
        begin_set_up(p, in);
    else if (type == FRAME_VERTICES)
        setup_read_vertices(s, in);
    else if (type == FRAME_FAULTS)
        take_faults(p, in);
    else
        wire_fail(in);
    if (!wire_done(in)) uplink_fail(&p->uplink, "the coordinator sent a malformed frame");
}

static void on_agent_readable(channel *ch) {
    process *p = channel_owner(ch);
    for (wire_reader in; channel_next(ch, &in);)
        if (!p->refused) obey(p, &in);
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
        uplink_fail(&p->uplink, "cannot listen at %s: %s", address_format(&at).text,
                    uv_strerror(p->listen_fd));
        return;
    }
    buffer *out = uplink_begin(&p->uplink, FRAME_LISTENING);
    wire_put(out, (uint64_t)getpid());
    wire_put_text(out, address_format(&at).text);
    uplink_send(&p->uplink);
}

void process_main(int agent_fd, const process_place *place, const program_set *programs) {
    static const channel_events events = {.on_readable = on_agent_readable,
                                          .on_failed = on_agent_failed};
    process p = {.uplink.fd = agent_fd, .allows_exec = place->allows_exec, .programs = programs};
    if (uv_loop_init(&p.loop) == 0) {
        p.uplink.channel = channel_open_pair(&p.loop, agent_fd, &events, &p);
        step_init(&p.stepper, &p.loop, &p.uplink);
        open_port(&p, place);
        uv_run(&p.loop, UV_RUN_DEFAULT);
    }
    _exit(STATUS_FAILED);
}
