/* cleave run: checks all that can be checked, runs, verifies, and writes what was asked for. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

#include "cli/commands.h"
#include "graph/read.h"
#include "output/file.h"
#include "output/report.h"
#include "output/result.h"
#include "output/summary.h"
#include "support/memory.h"

static bool choose_task(request *r, error *err) {
    const char *name = r->operands[0];
    if (!strchr(name, '/'))
        return problem_choose(&r->task, name, r->method, err) && task_check_settings(&r->task, err);
    r->task.program = name;
    return access(name, X_OK) == 0 || error_set(err, "cannot run %s: %s", name, strerror(errno));
}

/* A run can take long, so a file that cannot be written is reported before it. */
static bool check_outputs(request *r, error *err) {
    enum { INPUTS = 3 };
    const char *paths[] = {strcmp(r->operands[1], "-") != 0 ? r->operands[1] : "/proc/self/fd/0",
                           r->task.program,
                           r->run.cluster.key_file,
                           r->output,
                           r->report,
                           r->run.pids_path};
    for (size_t i = INPUTS; i < COUNT_OF(paths); i++) {
        if (paths[i] && !file_check_writable(paths[i], err)) return false;
        for (size_t earlier = 0; paths[i] && earlier < i; earlier++)
            if (paths[earlier] && file_is_same(paths[earlier], paths[i]))
                return error_set(err, "%s would overwrite %s of this run", paths[i],
                                 earlier < INPUTS ? "an input" : "another output");
    }
    return true;
}

static int judge(outcome *o) {
    const outputs *given = &o->record.outputs;
    const problem *p = o->task->problem;
    answer_shape shape = p ? p->shape : answer_guess_shape(o->graph, given);
    o->verdict = verdict_open(o->graph);
    o->answer = answer_from_outputs(o->graph, shape, given, &o->verdict);
    problem_verify(o->task, &o->answer, &o->verdict);
    o->failure = o->verdict.first_violation;
    if (*o->record.shortfall.text)
        error_append(&o->failure, "%s %s",
                     verdict_holds(&o->verdict) ? "the answer holds, but at" : "; at",
                     o->record.shortfall.text);
    return *o->failure.text ? STATUS_UNVERIFIED : STATUS_OK;
}

static int carry_out(request *r, outcome *o) {
    if (!problem_admits(o->graph, &r->task, &o->failure)) return STATUS_BAD_INPUT;
    r->run.quiet = r->quiet;
    r->run.show_progress = !r->quiet && isatty(STDERR_FILENO);
    if (!run_execute(o->graph, &r->task, &r->run, &o->record, &o->failure)) return STATUS_FAILED;
    int status = judge(o);
    return result_write(r->output, o->graph, &o->answer, &o->failure) ? status : STATUS_FAILED;
}

int command_run(request *r, error *err) {
    uint64_t started_ns = uv_hrtime();
    graph g;
    if (!choose_task(r, err) || !check_outputs(r, err) || !cluster_settle(&r->run.cluster, err) ||
        !graph_read(r->operands[1], r->format, &g, err))
        return STATUS_BAD_INPUT;
    if (!r->quiet) summary_dropped(stderr, &g);
    outcome o = {.graph = &g, .task = &r->task};
    o.status = carry_out(r, &o);
    o.total_seconds = (double)(uv_hrtime() - started_ns) / 1e9;
    if (!r->quiet && o.status <= STATUS_UNVERIFIED) summary_run(stderr, &o);
    *err = o.failure;
    if (r->report && !report_write(r->report, report_outcome(&o), err)) o.status = STATUS_FAILED;
    free(o.answer.values);
    verdict_free(&o.verdict);
    run_record_free(&o.record);
    graph_free(&g);
    return o.status;
}
