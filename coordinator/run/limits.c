/* Checks a run against its hosts' limits before anything starts, and names the fix. */
#include <inttypes.h>

#include "run/state.h"

enum {
    MAX_PORTS_AND_VERTICES = MAX_FRAME_BYTES / 24, /* So that a process's set-up fits a frame. */
};

static uint64_t total_room(const run *r) {
    uint64_t room = 0;
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++) room += h->max_processes;
    return room;
}

/* With P processes in all, none has more than P - 1 links. */
static bool suggest_packing(const run *r, error *err) {
    uint64_t most = total_room(r);
    for (const host *h = r->hosts; h < r->hosts + r->host_count; h++) {
        uint64_t peers = h->max_files >= PROCESS_FILES ? h->max_files - PROCESS_FILES + 1 : 0;
        if (peers < most) most = peers;
    }
    return most && error_append(err, ", or pass --vertices-per-process %" PRIu64,
                                (r->graph->vertex_count - 1) / most + 1);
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

bool limits_check_files(const run *r, error *err) {
    for (uint32_t process = 0; process < r->plan.process_count; process++) {
        const host *h = &r->hosts[r->processes[process].host];
        uint64_t files = (uint64_t)plan_link_count(&r->plan, process) + PROCESS_FILES;
        if (files <= h->max_files) continue;
        error_set(err,
                  "%s needs %" PRIu64 " open files, and the hard limit on host %s is %" PRIu64
                  ": raise it with ulimit -n %u",
                  status_process(r, process).text, files, h->name, h->max_files,
                  r->plan.max_links + PROCESS_FILES);
        return suggest_packing(r, err);
    }
    return true;
}
