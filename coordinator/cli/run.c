/* cleave run: checks all that can be checked, runs, verifies, and writes what was asked for. */
#include <stdlib.h>
#include <uv.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "cli/mistakes.h"
#include "graph/input/read.h"
#include "page/page.h"
#include "report/report.h"
#include "report/summary.h"
#include "report/warnings.h"
#include "results/result.h"
#include "text/file.h"

/* A table has rows of edges or of vertices, so a program that outputs both gets a second file. */
static bool write_second_table(const request *r, outcome *o) {
    const char *part = o->beside.shape == SHAPE_VERTEX_VALUES ? "vertices" : "edges";
    if (!r->output || file_is_stream(r->output)) {
        fprintf(stderr,
                "warning   this table leaves out the values of the %s; -o FILE keeps them\n", part);
        return true;
    }
    char *path = result_path_beside(r->output, part);
    bool written =
        experiment_uses_file(r, path)
            ? error_set(&o->failure,
                        "the values of the %s would overwrite %s: choose another name with -o",
                        part, path)
            : result_write_beside(path, o->graph, &o->beside, &o->failure);
    if (written && !r->quiet)
        fprintf(stderr, "note      the values of the %s are in %s\n", part, path);
    free(path);
    return written;
}

static bool write_result(const request *r, outcome *o) {
    return result_write(r->output, o->graph, &o->answer, &o->beside, &o->failure) &&
           (!o->beside.values || result_holds_both(r->output) || write_second_table(r, o));
}

static void write_struck(FILE *out, const void *context) {
    const outcome *o = context;
    struck_write(out, &o->record.struck, o->graph, o->task->lossy);
}

static void write_outputs(const request *r, outcome *o, error *err) {
    warning_tally warnings = {0};
    warnings_add_run(&warnings, o, false);
    if (o->answer.values && !write_result(r, o)) o->status = STATUS_FAILED;
    if (!r->quiet && o->status <= STATUS_UNVERIFIED) summary_run(stderr, o);
    warnings_finish(&warnings, stderr);
    *err = o->failure;
    if (r->report && !report_write(r->report, report_outcome(o), err)) o->status = STATUS_FAILED;
    if (r->run.struck_path && o->status != STATUS_BAD_INPUT &&
        !file_write(r->run.struck_path, write_struck, o, err))
        o->status = STATUS_FAILED;
    if (r->html && !page_write(r->html, r->operands[1], o, PAGE_AT_RESULT, err))
        o->status = STATUS_FAILED;
}

int command_run(request *r, error *err) {
    uint64_t started_ns = uv_hrtime();
    graph g;
    if (!mistakes_check_extension(r->output, "tsv csv json graphml xml dot gv", err) ||
        !experiment_prepare(r, err) || !graph_read(r->operands[1], &r->input, &g, err))
        return STATUS_BAD_INPUT;
    summary_notes(stderr, &g, r->quiet);
    outcome o = {.graph = &g, .total_seconds = (double)(uv_hrtime() - started_ns) / 1e9};
    experiment_run(r, NULL, &o);
    write_outputs(r, &o, err);
    experiment_free(r, &o);
    graph_free(&g);
    return o.status;
}
