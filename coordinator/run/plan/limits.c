#include "run/plan/limits.h"

#include <inttypes.h>
#include <stdlib.h>

#include "run/plan/needs.h"
#include "support/memory.h"

enum {
    MAX_PORTS_AND_VERTICES = MAX_FRAME_BYTES / 24, /* So that a process's outputs fit a frame. */
};

/* The command of --exec runs in a shell, which stays unless the command begins with `exec`. */
static uint64_t tasks_per_vertex(const task *t) {
    if (!t->exec) return 0;
    return text_starts(text_view(t->program), "exec ") ? 1 : 2;
}

void limits_add_load(const run_inputs *given, host_load *load, uint32_t process) {
    uint32_t links = plan_link_count(given->plan, process);
    uint32_t vertices = inputs_vertices(given, process).count;
    uint32_t files = links + (given->task->exec ? vertices : 0) + PROCESS_FILES;
    load->processes++;
    load->tasks += 1 + vertices * tasks_per_vertex(given->task);
    load->memory_kib += needs_memory_kib(1, links, vertices);
    if (files <= load->files) return;
    load->files = files;
    load->neediest = process;
}

const char *limits_exceeded(const host_offer *h, host_load load) {
    if (load.processes > h->max_processes) return h->process_limit;
    if (load.tasks > h->max_tasks) return h->task_limit;
    if (load.files > h->max_files) return "the hard limit on open files (ulimit -n)";
    return load.memory_kib > h->memory_kib ? "the free memory" : NULL;
}

static uint64_t total_room(host_offers hosts) {
    uint64_t room = 0;
    for (uint32_t i = 0; i < hosts.count; i++) room += hosts.items[i].max_processes;
    return room;
}

/* With P processes in all, none has more than P - 1 links. The frame of outputs is planned half
 * full, because the vertices' degrees differ. */
uint32_t limits_auto_packing(const graph *g, host_offers hosts) {
    uint64_t processes = 0, most = UINT32_MAX;
    for (const host_offer *h = hosts.items; h < hosts.items + hosts.count; h++) {
        uint64_t peers = h->max_files >= PROCESS_FILES ? h->max_files - PROCESS_FILES + 1 : 1;
        processes += h->cores < h->max_processes ? h->cores : h->max_processes;
        if (peers < most) most = peers;
    }
    if (processes > most) processes = most;
    if (processes == 0) processes = 1;
    uint64_t size = g->vertex_count + 2 * (uint64_t)g->edge_count;
    processes *= 1 + size / (processes * (MAX_PORTS_AND_VERTICES / 2));
    return g->vertex_count ? (uint32_t)((g->vertex_count - 1) / processes + 1) : 1;
}

/* Packing saves nothing under --exec, where each vertex has a program of its own. */
static bool suggest_packing(const run_inputs *given, host_offers hosts, error *err) {
    return total_room(hosts) > 0 && !given->task->exec &&
           limits_auto_packing(given->graph, hosts) > given->plan->vertices_per_process &&
           error_append(err, ", or pass --vertices-per-process auto");
}

bool limits_check_total(const run_inputs *given, host_offers hosts, error *err) {
    uint64_t room = total_room(hosts);
    if ((uint64_t)given->plan->max_slots + inputs_vertices(given, 0).count > MAX_PORTS_AND_VERTICES)
        return error_set(err,
                         "a process can hold %d vertices and ports: lower --vertices-per-process",
                         MAX_PORTS_AND_VERTICES);
    if (given->plan->process_count <= room) return true;
    error_set(err,
              "the run needs %u vertex processes, and there is room for %" PRIu64
              ". On host %s the limit is %s: raise it",
              given->plan->process_count, room, hosts.items->name, hosts.items->process_limit);
    return suggest_packing(given, hosts, err);
}

static bool check_files(const run_inputs *given, const host_offer *h, host_load load,
                        bool one_of_many, error *err) {
    if (load.files <= h->max_files) return true;
    vertex_list vertices = inputs_vertices(given, load.neediest);
    return error_set(err,
                     "%s needs %u open files, and the hard limit on host %s is %" PRIu64
                     ": raise it with ulimit -n %u",
                     inputs_describe(given, vertices, one_of_many ? h->name : NULL).text,
                     load.files, h->name, h->max_files, load.files);
}

static bool check_tasks(const host_offer *h, host_load load, error *err) {
    return load.tasks <= h->max_tasks ||
           error_set(err,
                     "with the programs of --exec and their shells, the run needs %" PRIu64
                     " processes on host %s, and there is room for %" PRIu64
                     ". The limit is %s: raise it, or use more hosts",
                     load.tasks, h->name, h->max_tasks, h->task_limit);
}

static bool check_memory(const host_offer *h, host_load load, error *err) {
    return load.memory_kib <= h->memory_kib ||
           error_set(err,
                     "the run needs about %s MiB of memory on host %s, which has %s MiB free: use "
                     "more hosts",
                     text_count(load.memory_kib / 1024).text, h->name,
                     text_count(h->memory_kib / 1024).text);
}

bool limits_check_each(const run_inputs *given, host_offers hosts, const uint32_t *host_of,
                       error *err) {
    host_load *loads = memory_zeroed(hosts.count, sizeof *loads);
    for (uint32_t process = 0; process < given->plan->process_count; process++)
        limits_add_load(given, &loads[host_of[process]], process);
    bool fits = true;
    for (uint32_t i = 0; fits && i < hosts.count; i++)
        fits = check_files(given, &hosts.items[i], loads[i], hosts.count > 1, err) &&
               check_tasks(&hosts.items[i], loads[i], err) &&
               check_memory(&hosts.items[i], loads[i], err);
    free(loads);
    return fits || suggest_packing(given, hosts, err);
}
