/* Puts the state of a run into words: for errors, for the progress line and for --pids. */
#include <inttypes.h>

#include "output/file.h"
#include "run/state.h"

enum { MOST_NAMED = 3 };

/* `named` is one more than a vertex of the process, or 0 for all of them. */
static phrase describe(const run *r, uint32_t process, uint32_t named) {
    vertex_list list = plan_vertices(&r->plan, r->graph, process);
    phrase p = {0};
    if (named) list = (vertex_list){list.vertices + named - 1, 1};
    error_append(&p, "%svertex %s", list.count > 1 ? "the process of " : "",
                 graph_name(r->graph, list.vertices[0]).text);
    if (list.count > 1) error_append(&p, " and %u more", list.count - 1);
    if (r->host_count > 1)
        error_append(&p, " on host %s", r->hosts[r->processes[process].host].name);
    return p;
}

phrase status_process(const run *r, uint32_t process) {
    return describe(r, process, r->processes[process].culprit);
}

/* The signal of a roll call can end a vertex's sleep(), and then it is awaited no more. */
phrase status_unfinished(const run *r) {
    for (uint32_t process = 0; process < r->plan.process_count; process++)
        if (r->processes[process].culprit) return status_process(r, process);
    uint32_t process = 0;
    while (process + 1 < r->plan.process_count && r->barrier.seats[process].running == 0) process++;
    return describe(r, process, r->processes[process].unfinished + 1);
}

phrase status_moment(const run *r) {
    phrase p = {0};
    if (r->stage == STAGE_ROUNDS)
        error_append(&p, "in round %" PRIu64, r->barrier.step);
    else
        error_append(&p, r->stage < STAGE_ROUNDS ? "during set-up" : "during collection");
    return p;
}

bool status_is_awaited(const run *r, uint32_t process) {
    const process_state *p = &r->processes[process];
    return p->recovering ||
           (r->stage == STAGE_ROUNDS ? r->barrier.seats[process].released : !p->counted);
}

static phrase list_awaited(const run *r, bool only_silent) {
    phrase p = {0};
    uint32_t count = 0;
    for (uint32_t process = 0; process < r->plan.process_count; process++)
        if (status_is_awaited(r, process) && (r->processes[process].silent || !only_silent) &&
            count++ < MOST_NAMED)
            error_append(&p, "%s%s", count > 1 ? ", " : "", status_process(r, process).text);
    if (count > MOST_NAMED) error_append(&p, " and %u other processes", count - MOST_NAMED);
    return p;
}

phrase status_awaited(const run *r) {
    phrase p = {0};
    if (r->stage == STAGE_JOIN) return join_missing(r);
    for (const host *h = r->hosts; h < r->hosts + r->host_count && !*p.text; h++)
        if (h->heard_ms < r->roll_call_ms) error_append(&p, "the agent on host %s", h->name);
    if (!*p.text) p = list_awaited(r, true);
    return *p.text ? p : list_awaited(r, false);
}

void status_show_progress(const run *r) {
    if (!r->options->show_progress) return;
    const run_record *record = r->record;
    uint32_t total = r->plan.process_count;
    phrase p = {0};
    error_append(&p, "%.0f s  ", (double)(uv_hrtime() - r->started_ns) / 1e9);
    if (r->stage == STAGE_JOIN) error_append(&p, "waiting for hosts: %u joined", r->host_count);
    if (r->stage == STAGE_CONNECT)
        error_append(&p, "connecting: %u of %u processes", total - r->pending, total);
    if (r->stage == STAGE_COLLECT)
        error_append(&p, "collecting: %u of %u processes", total - r->pending, total);
    if (r->stage == STAGE_ROUNDS)
        error_append(&p, "round %" PRIu64 ", %" PRIu64 " messages  %s", r->barrier.step,
                     record->messages, record->phase_count ? record->phases[r->phase].name : "");
    fprintf(stderr, "\r%.79s\033[K", p.text);
}

void status_hide_progress(const run *r) {
    if (r->options->show_progress) fputs("\r\033[K", stderr);
}

void status_log(const run *r, uint32_t vertex, const char *text) {
    status_hide_progress(r);
    fprintf(stderr, "[vertex %s, round %" PRIu64 "] %s\n", graph_name(r->graph, vertex).text,
            r->barrier.step, text);
}

void status_note(const run *r, const char *text) {
    status_hide_progress(r);
    if (!r->options->quiet) fprintf(stderr, "note      %s\n", text);
}

static void write_pids(FILE *out, const void *context) {
    const run *r = context;
    fputs("vertex\thost\tpid\taddress\n", out);
    for (uint32_t v = 0; v < r->graph->vertex_count; v++) {
        const process_state *p = &r->processes[r->plan.process_of[v]];
        fprintf(out, "%s\t%s\t%" PRIu64 "\t%s\n", graph_label(r->graph, v), r->hosts[p->host].name,
                p->pid, address_format(&p->address).text);
    }
}

bool status_write_pids(const run *r, error *err) {
    return !r->options->pids_path || file_write(r->options->pids_path, write_pids, r, err);
}
