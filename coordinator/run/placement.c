/* Gives the processes to the hosts, once it is clear that the hosts' limits allow them. */
#include <inttypes.h>

#include "run/state.h"

enum {
    PROCESS_FILES = 64, /* Beside its links: its loop, its listener, and room for strangers. */
    MAX_PORTS_AND_VERTICES = MAX_FRAME_BYTES / 24, /* So that a process's set-up fits a frame. */
};

/* With P processes in all, none has more than P - 1 links. */
static bool suggest_packing(const run *r, const host *h, error *err) {
    uint64_t most = h->max_files >= PROCESS_FILES ? h->max_files - PROCESS_FILES + 1 : 0;
    if (h->max_processes < most) most = h->max_processes;
    return most && error_append(err, ", or pass --vertices-per-process %" PRIu64,
                                (r->graph->vertex_count - 1) / most + 1);
}

static bool check_processes(const run *r, const host *h, error *err) {
    return r->plan.process_count <= h->max_processes ||
           error_set(err,
                     "the run needs %u vertex processes, and %s on host %s leaves room for %" PRIu64
                     ": raise that limit by %" PRIu64,
                     r->plan.process_count, h->process_limit, h->name, h->max_processes,
                     r->plan.process_count - h->max_processes + PROCESS_FILES);
}

static bool check_files(const run *r, const host *h, uint32_t process, error *err) {
    uint64_t files = (uint64_t)plan_link_count(&r->plan, process) + PROCESS_FILES;
    return files <= h->max_files ||
           error_set(err,
                     "%s needs %" PRIu64 " open files, and the hard limit on host %s is %" PRIu64
                     ": raise it with ulimit -n %u",
                     status_process(r, process).text, files, h->name, h->max_files,
                     r->plan.max_links + PROCESS_FILES);
}

bool placement_assign(run *r, error *err) {
    host *h = r->hosts;
    if ((uint64_t)r->plan.max_slots + plan_vertices(&r->plan, r->graph, 0).count >
        MAX_PORTS_AND_VERTICES)
        return error_set(err,
                         "a process can hold %d vertices and ports: lower --vertices-per-process",
                         MAX_PORTS_AND_VERTICES);
    if (!check_processes(r, h, err)) return suggest_packing(r, h, err);
    h->process_count = r->plan.process_count;
    for (uint32_t process = 0; process < r->plan.process_count; process++)
        if (!check_files(r, h, process, err)) return suggest_packing(r, h, err);
    return true;
}
