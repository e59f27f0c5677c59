/* cleave sweep: one problem over a grid of graphs, ε, fault rates, methods and seeds. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "cli/mistakes.h"
#include "cli/sweep_grid.h"
#include "graph/input/read.h"
#include "report/summary.h"
#include "report/sweep_rows.h"
#include "report/warnings.h"
#include "support/memory.h"
#include "support/output.h"
#include "text/file.h"

typedef struct {
    const request *request;
    const sweep_grid *grid;
    FILE *out;
    bool as_table;
    const char *graph_name;
    const graph *graph;
    const grid_fraction *eps, *rate;
    uint64_t runs, failed_runs, runs_before_graph;
    warning_tally warnings;
    bool stopped;
    error *err;
} sweep;

static volatile sig_atomic_t interrupted;

static void on_signal(int number) { interrupted = number; }

static void write_row(sweep *s, const outcome *o) {
    sweep_row row = {s->request->operands[0],
                     s->graph_name,
                     s->eps->text,
                     s->rate->text ? s->rate->text : "",
                     o,
                     .first_of_graph = s->runs == s->runs_before_graph};
    (s->as_table ? sweep_table_row : sweep_csv_row)(s->out, &row);
    if (s->out == stdout && !output_flush(s->err)) s->stopped = true;
    s->runs++;
    s->failed_runs += o->status > STATUS_UNVERIFIED;
    warnings_add_run(&s->warnings, o, s->rate->text && !s->rate->billionths);
    if (o->status == STATUS_UNVERIFIED && !s->as_table)
        warnings_add(&s->warnings, "a result is NOT verified; see the column `error`");
}

static void run_once(sweep *s, const task *t, uint64_t seed) {
    request r = *s->request;
    outcome o = {.graph = s->graph};
    r.task = *t;
    r.task.seed = seed;
    r.task.eps_e9 = s->eps->billionths;
    experiment_run(&r, s->rate->text, &o);
    bool signalled = s->stopped = interrupted || o.record.interrupted;
    if (!signalled || o.status != STATUS_FAILED) write_row(s, &o);
    if (signalled && !*s->err->text)
        error_set(s->err, "interrupted after %" PRIu64 " runs", s->runs);
    experiment_free(&r, &o);
}

/* ---- The grid ---- */

static bool check_hosts(const request *r, error *err) {
    return !r->run.cluster.listen || r->run.cluster.launcher ||
           error_set(err, "an agent serves one run, so a sweep on several hosts needs --launcher");
}

static bool check_faults(const request *r, const fraction_list *rates, const graph *g, error *err) {
    for (size_t i = 0; i < rates->count; i++)
        if (!experiment_check_faults(*r, rates->items[i].text, g, err)) return false;
    return true;
}

static void sweep_seeds(sweep *s, const task *t) {
    const seed_range *ranges = s->grid->seeds;
    for (const seed_range *range = ranges; range < ranges + s->grid->seed_range_count; range++)
        for (uint64_t seed = range->first; seed <= range->last && !s->stopped; seed++)
            run_once(s, t, seed);
}

static void sweep_graph(sweep *s) {
    const fraction_list *eps = &s->grid->eps, *rates = &s->grid->rates;
    s->runs_before_graph = s->runs;
    for (s->eps = eps->items; s->eps < eps->items + eps->count; s->eps++)
        for (s->rate = rates->items; s->rate < rates->items + rates->count; s->rate++)
            for (size_t i = 0; i < s->grid->task_count; i++) sweep_seeds(s, &s->grid->tasks[i]);
}

static void write_text(FILE *out, const void *text) { fputs(text, out); }

/* With -o, the rows are collected in memory and written at the end, even after Ctrl-C. */
static int sweep_all(const request *r, const sweep_grid *grid, const graph *graphs, error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = r->output ? open_memstream(&text, &size) : stdout;
    sweep s = {r, grid, out, .as_table = !r->output && isatty(STDOUT_FILENO), .err = err};
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) signal(SIGHUP, on_signal); /* Unless under nohup. */
    if (!s.as_table) sweep_csv_header(s.out);
    for (int i = 1; i < r->operand_count; i++) {
        s.graph_name = r->operands[i];
        s.graph = &graphs[i];
        sweep_graph(&s);
    }
    if (r->output) fclose(s.out);
    bool written = !r->output || file_write(r->output, write_text, text, err);
    free(text);
    warnings_finish(&s.warnings, stderr);
    if (s.failed_runs && !*err->text)
        error_set(err, "%" PRIu64 " of %" PRIu64 " runs failed%s", s.failed_runs, s.runs,
                  s.as_table ? "" : "; see the column `error`");
    return written && !*err->text ? STATUS_OK : STATUS_FAILED;
}

int command_sweep(request *r, error *err) {
    graph *graphs = memory_zeroed((size_t)r->operand_count, sizeof *graphs);
    sweep_grid grid = {0};
    bool ready = mistakes_check_extension(r->output, "csv", err) && check_hosts(r, err) &&
                 sweep_grid_prepare(r, &grid, err);
    for (int i = 1; ready && i < r->operand_count; i++) {
        ready = graph_read(r->operands[i], &r->input, &graphs[i], err);
        if (ready) summary_notes(stderr, &graphs[i], r->quiet);
        ready = ready && check_faults(r, &grid.rates, &graphs[i], err);
    }
    int status = ready ? sweep_all(r, &grid, graphs, err) : STATUS_BAD_INPUT;
    for (int i = 1; i < r->operand_count; i++) graph_free(&graphs[i]);
    free(graphs);
    sweep_grid_free(&grid);
    return status;
}
