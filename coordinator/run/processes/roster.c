#include "run/processes/roster.h"

#include <inttypes.h>
#include <stdlib.h>

#include "run/fleet/long_work.h"
#include "run/plan/setup.h"
#include "support/memory.h"
#include "text/file.h"

void roster_init(roster *r, const run_inputs *given, fleet *f) {
    *r = (roster){given, f, memory_zeroed(given->plan->process_count, sizeof *r->entries),
                  .link_master = key_generate()};
}

void roster_free(roster *r) {
    for (uint32_t i = 0; r->entries && i < r->given->plan->process_count; i++)
        buffer_free(&r->entries[i].orders);
    free(r->entries);
    buffer_free(&r->frame);
}

buffer *roster_begin_frame(roster *r, frame_type type) {
    wire_begin(&r->frame, type);
    return &r->frame;
}

void roster_send(roster *r, uint32_t process) {
    fleet_relay(r->fleet, process, buffer_view(&r->frame));
}

/* ---- The life of a process ---- */

void roster_on_listening(roster *r, uint32_t process, wire_reader *in) {
    process_entry *p = &r->entries[process];
    p->culprit = 0;
    p->pid = wire_get(in);
    address_text text;
    wire_get_text(in, text.text, sizeof text.text);
    if (!address_parse(text.text, &p->listen_address)) wire_fail(in);
    p->stage = PROCESS_LISTENING;
}

static void set_streaming(roster *r, uint32_t process, bool streaming) {
    r->streaming_count += (uint32_t)(streaming - r->entries[process].streaming);
    r->entries[process].streaming = streaming;
}

static void send_vertices(roster *r, uint32_t process) {
    process_entry *p = &r->entries[process];
    bool last = setup_write_vertices(&r->frame, r->given, process, &p->vertices_sent);
    roster_send(r, process);
    setup_write_faults(&r->frame, r->given, process, &p->faults_sent, p->vertices_sent);
    roster_send(r, process);
    set_streaming(r, process, !last);
}

void roster_set_up(roster *r, uint32_t process) {
    process_entry *p = &r->entries[process];
    if (p->stage != PROCESS_LISTENING) return;
    setup_write(&r->frame, r->given, &r->link_master, process, p->had_keys);
    roster_send(r, process);
    p->had_keys = true;
    p->vertices_sent = 0;
    p->faults_sent = (faults_cursor){0};
    send_vertices(r, process);
}

/* Sending stops once a tick is due, so that the loop turns and serves the slower hosts too. */
void roster_continue_set_ups(roster *r) {
    if (!r->streaming_count) return;
    const run_status *status = r->fleet->status;
    uint64_t end_ms = status_now_ms(status) + HEARTBEAT_MS;
    for (bool sent = true; sent && r->streaming_count && status_now_ms(status) < end_ms;) {
        sent = false;
        for (uint32_t process = 0; process < r->given->plan->process_count; process++) {
            if (!r->entries[process].streaming || !fleet_keeps_up(r->fleet, process)) continue;
            send_vertices(r, process);
            sent = true;
        }
        uv_update_time(status->loop);
    }
}

void roster_on_ready(roster *r, uint32_t process) {
    process_entry *p = &r->entries[process];
    p->stage = PROCESS_READY;
    r->ready_count += !p->was_ready;
    p->was_ready = true;
}

void roster_on_gone(roster *r, uint32_t process) {
    r->entries[process].stage = PROCESS_STARTING;
    set_streaming(r, process, false);
}

void roster_blame(roster *r, uint32_t process, uint32_t culprit) {
    r->entries[process].culprit = culprit;
}

/* ---- In words ---- */

static phrase describe(const roster *r, uint32_t process, vertex_list vertices) {
    bool several = r->fleet->host_count > 1;
    return inputs_describe(r->given, vertices,
                           several ? fleet_host_of(r->fleet, process)->offer.name : NULL);
}

phrase roster_describe_vertex(const roster *r, uint32_t process, uint32_t index) {
    return describe(r, process,
                    (vertex_list){inputs_vertices(r->given, process).vertices + index, 1});
}

phrase roster_describe(const roster *r, uint32_t process) {
    uint32_t culprit = r->entries[process].culprit;
    return culprit ? roster_describe_vertex(r, process, culprit - 1)
                   : describe(r, process, inputs_vertices(r->given, process));
}

static void write_pids(FILE *out, const void *context) {
    const roster *r = context;
    const graph *g = r->given->graph;
    fputs("vertex\thost\tpid\taddress\n", out);
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        uint32_t process = r->given->plan->process_of[v];
        const process_entry *p = &r->entries[process];
        fprintf(out, "%s\t%s\t%" PRIu64 "\t%s\n", graph_label(g, v),
                fleet_host_of(r->fleet, process)->offer.name, p->pid,
                address_format(&p->listen_address).text);
    }
}

static void write_pids_file(void *context) {
    const roster *r = context;
    error err;
    if (!file_write(r->given->options->pids_path, write_pids, r, &err))
        status_fail(r->fleet->status, "%s", err.text);
}

void roster_write_pids(roster *r) {
    if (r->given->options->pids_path) long_work_do(r->fleet, write_pids_file, r);
}
