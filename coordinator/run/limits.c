/* Checks a run against its hosts' limits before anything starts, and names the fix. */
#include <inttypes.h>

#include "run/needs.h"
#include "run/state.h"

enum {
    MAX_PORTS_AND_VERTICES = MAX_FRAME_BYTES / 24, /* So that a process's set-up fits a frame. */
};

static uint64_t total_room(const run *r) {
    uint64_t room = 0;
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++) room += h->max_processes;
    return room;
}

/* With P processes in all, none has more than P - 1 links. Packing saves nothing under --exec,
 * where each vertex has a program of its own. */
static bool suggest_packing(const run *r, error *err) {
    uint64_t most = r->host_count > PACKED_PROCESSES ? r->host_count : PACKED_PROCESSES;
    if (total_room(r) < most) most = total_room(r);
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        uint64_t peers = h->max_files >= PROCESS_FILES ? h->max_files - PROCESS_FILES + 1 : 0;
        if (peers < most) most = peers;
    }
    return most && most < r->plan.process_count && !r->task->exec &&
           error_append(err, ", or pass --vertices-per-process %" PRIu64,
                        needs_packing(r->graph->vertex_count, most));
}

bool limits_check_processes(const run *r, error *err) {
    uint64_t room = total_room(r);
    if ((uint64_t)r->plan.max_slots + plan_vertices(&r->plan, r->graph, 0).count >
        MAX_PORTS_AND_VERTICES)
        return error_set(err,
                         "a process can hold %d vertices and ports: lower --vertices-per-process",
                         MAX_PORTS_AND_VERTICES);
    if (r->plan.process_count <= room) return true;
    error_set(err,
              "the run needs %u vertex processes, and there is room for %" PRIu64
              ". On host %s the limit is %s: raise it",
              r->plan.process_count, room, r->hosts->name, r->hosts->process_limit);
    return suggest_packing(r, err);
}

static uint32_t files_of(const run *r, uint32_t process) {
    uint32_t programs = r->task->exec ? plan_vertices(&r->plan, r->graph, process).count : 0;
    return plan_link_count(&r->plan, process) + programs + PROCESS_FILES;
}

static bool check_files(const run *r, const host *h, error *err) {
    uint32_t neediest = h->processes[0];
    for (const uint32_t *p = h->processes; p < h->processes + h->process_count; p++)
        if (files_of(r, *p) > files_of(r, neediest)) neediest = *p;
    uint32_t files = files_of(r, neediest);
    return files <= h->max_files ||
           error_set(err,
                     "%s needs %u open files, and the hard limit on host %s is %" PRIu64
                     ": raise it with ulimit -n %u",
                     status_process(r, neediest).text, files, h->name, h->max_files, files);
}

static bool check_memory(const run *r, const host *h, error *err) {
    uint64_t link_ends = 0, vertices = 0;
    for (const uint32_t *p = h->processes; p < h->processes + h->process_count; p++) {
        link_ends += plan_link_count(&r->plan, *p);
        vertices += plan_vertices(&r->plan, r->graph, *p).count;
    }
    uint64_t kib = needs_memory_kib(h->process_count, link_ends, vertices);
    return kib <= h->memory_kib ||
           error_set(err,
                     "the run needs about %s MiB of memory on host %s, which has %s MiB free: use "
                     "more hosts",
                     text_count(kib / 1024).text, h->name, text_count(h->memory_kib / 1024).text);
}

bool limits_check_hosts(const run *r, error *err) {
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++)
        if (h->process_count && !(check_files(r, h, err) && check_memory(r, h, err)))
            return suggest_packing(r, err);
    return true;
}
