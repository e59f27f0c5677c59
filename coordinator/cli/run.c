/* cleave run: checks all that can be checked, runs, verifies, and writes what was asked for. */
#include <uv.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "graph/read.h"
#include "output/page/page.h"
#include "output/report.h"
#include "output/results/result.h"
#include "output/summary.h"

static void write_outputs(const request *r, outcome *o, error *err) {
    if (o->answer.values && !result_write(r->output, o->graph, &o->answer, &o->failure))
        o->status = STATUS_FAILED;
    if (!r->quiet && o->status <= STATUS_UNVERIFIED) summary_run(stderr, o);
    *err = o->failure;
    if (r->report && !report_write(r->report, report_outcome(o), err)) o->status = STATUS_FAILED;
    if (r->html && !page_write(r->html, r->operands[1], o, err)) o->status = STATUS_FAILED;
}

int command_run(request *r, error *err) {
    uint64_t started_ns = uv_hrtime();
    graph g;
    if (!experiment_prepare(r, err) || !graph_read(r->operands[1], &r->input, &g, err))
        return STATUS_BAD_INPUT;
    summary_notes(stderr, &g, r->quiet);
    outcome o = {.graph = &g, .total_seconds = (double)(uv_hrtime() - started_ns) / 1e9};
    experiment_run(r, NULL, &o);
    write_outputs(r, &o, err);
    experiment_free(r, &o);
    graph_free(&g);
    return o.status;
}
