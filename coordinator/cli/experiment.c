#include "cli/experiment.h"

#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

#include "cli/mistakes.h"
#include "support/memory.h"
#include "text/file.h"

static bool choose_built_in(request *r, const char *name, error *err) {
    task *t = &r->task;
    const char *option = r->verify_as            ? "--verify-as"
                         : r->input.weights      ? "--weights"
                         : r->input.vertex_input ? "--vertex-input"
                         : r->input.input_list   ? "--inputs"
                                                 : NULL;
    if (option) return error_set(err, "%s is for a program of your own", option);
    if (!problem_choose(t, name, r->method, err))
        return !t->problem->name &&
               error_append(err, ". Name a program of your own with a slash, as in ./bfs");
    if (t->problem->checked_only)
        return error_set(err,
                         "cleave checks %s but has no program for it: run your own, as in "
                         "cleave run ./mine GRAPH --verify-as %s",
                         name, name);
    if (r->run.ids.order == IDS_NONE && !t->method->anonymous)
        return error_set(err, "%s --method %s needs IDs, so it cannot run with --ids none", name,
                         t->method->name);
    return task_check_settings(t, err);
}

static bool choose_task(request *r, error *err) {
    task *t = &r->task;
    const char *name = r->operands[0];
    if (!t->exec && !strchr(name, '/')) return choose_built_in(r, name, err);
    t->program = name;
    r->input.directions_matter = true;
    if (!t->exec && !mistakes_check_program(name, err)) return false;
    if (r->verify_as) return problem_choose(t, r->verify_as, r->method, err);
    return !r->method ||
           error_set(err, "with a program of your own, --method goes with --verify-as");
}

static bool is_input(const request *r, const char *path) {
    const char *others[] = {r->task.program,       r->run.cluster.key_file, r->faults_file,
                            r->input.vertex_input, r->run.ids.path,         "/proc/self/fd/0"};
    for (int i = 1; i < r->operand_count; i++)
        if (file_is_same(r->operands[i], path)) return true;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] && file_is_same(others[i], path)) return true;
    return false;
}

bool experiment_uses_file(const request *r, const char *path) {
    const char *paths[] = {r->output, r->report, r->html, r->run.pids_path, r->run.struck_path};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && file_is_same(paths[i], path)) return true;
    return is_input(r, path);
}

/* A run can take long, so a file that cannot be written is reported before it. */
static bool check_outputs(const request *r, error *err) {
    const char *paths[] = {r->output, r->report, r->html, r->run.pids_path, r->run.struck_path};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (!paths[i]) continue;
        if (!file_check_writable(paths[i], err)) return false;
        if (is_input(r, paths[i])) return error_set(err, "%s would overwrite an input", paths[i]);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (paths[earlier] && file_is_same(paths[earlier], paths[i]))
                return error_set(err, "%s would overwrite another output", paths[i]);
    }
    return true;
}

bool experiment_prepare(request *r, error *err) {
    r->run.quiet = r->quiet;
    r->run.traced = r->html != NULL;
    return choose_task(r, err) && problem_check_parameters(&r->task, err) &&
           check_outputs(r, err) && cluster_settle(&r->run.cluster, err);
}

static bool add_fault(request *r, const char *text, const char *rate, const graph *g, error *err) {
    const char *mark = rate ? strstr(text, "{rate}") : NULL;
    char *filled =
        mark ? memory_format("%.*s%s%s", (int)(mark - text), text, rate, mark + strlen("{rate}"))
             : NULL;
    bool added = faults_add(&r->run.faults, text_view(filled ? filled : text), g, err);
    free(filled);
    return added;
}

static bool load_faults(request *r, const char *rate, const graph *g, error *err) {
    for (size_t i = 0; i < r->faults.count; i++)
        if (!add_fault(r, r->faults.items[i], rate, g, err)) return false;
    if (r->faults_file && !faults_add_file(&r->run.faults, r->faults_file, g, err)) return false;
    r->run.recover |= faults_have(&r->run.faults, "kill") || faults_have(&r->run.faults, "lose");
    r->task.lossy = faults_are_visible(&r->run.faults);
    for (size_t i = 0; i < r->run.faults.count; i++)
        if (r->run.faults.items[i].host && cluster_is_local(&r->run.cluster) &&
            strcmp(r->run.faults.items[i].host, "1") != 0)
            return error_set(err, "a local run has one host, which a fault names as host=1");
    return true;
}

bool experiment_check_faults(request r, const char *rate, const graph *g, error *err) {
    bool valid = load_faults(&r, rate, g, err);
    faults_free(&r.run.faults);
    return valid;
}

static bool load_ids(request *r, const graph *g, error *err) {
    if (!ids_load(&r->run.ids, g, err)) return false;
    r->task.id_limit = ids_limit(&r->run.ids, g);
    return true;
}

bool experiment_check_ids(request r, const graph *g, error *err) {
    bool valid = load_ids(&r, g, err);
    ids_free(&r.run.ids);
    return valid;
}

static int execute(request *r, outcome *o) {
    bool finished = run_execute(o->graph, &r->task, &r->run, &o->record, &o->failure);
    o->faulty = faulty_find(o->faults, o->record.events, o->record.event_count, o->graph);
    if (!finished) return o->record.bad_input ? STATUS_BAD_INPUT : STATUS_FAILED;
    int status = outcome_judge(o, r->run.round_timeout_ms);
    if (status != STATUS_FAILED && o->task->lossy)
        o->hops = faults_distances(o->faults, o->record.events, o->record.event_count, o->graph);
    return status;
}

void experiment_run(request *r, const char *rate, outcome *o) {
    uint64_t started_ns = uv_hrtime();
    o->task = &r->task;
    o->faults = &r->run.faults;
    if (!load_faults(r, rate, o->graph, &o->failure) || !load_ids(r, o->graph, &o->failure) ||
        !problem_admits(o->graph, &r->task, &o->failure) ||
        !problem_fits_clock(o->graph, &r->task, &o->failure))
        o->status = STATUS_BAD_INPUT;
    else
        o->status = execute(r, o);
    o->total_seconds += (double)(uv_hrtime() - started_ns) / 1e9;
}

void experiment_free(request *r, outcome *o) {
    outcome_free(o);
    faults_free(&r->run.faults);
    ids_free(&r->run.ids);
}
