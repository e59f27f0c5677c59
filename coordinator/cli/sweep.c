/* cleave sweep: one problem over a grid of graphs, ε, fault rates, methods and seeds. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "cli/mistakes.h"
#include "cli/sweep_methods.h"
#include "graph/read.h"
#include "output/file.h"
#include "output/summary.h"
#include "output/sweep_rows.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/output.h"

typedef struct {
    const request *request;
    const sweep_methods *methods;
    FILE *out;
    bool as_table;
    const char *graph_name;
    const graph *graph;
    char eps[32], rate[32];
    uint64_t runs, failed_runs, runs_before_graph;
    bool stopped;
    error *err;
} sweep;

static volatile sig_atomic_t interrupted;

static void on_signal(int number) { interrupted = number; }

/* More runs are of no use once their rows cannot be written. */
static void flush_rows(sweep *s) {
    if (s->out == stdout && !output_flush(s->err)) s->stopped = true;
}

static void write_row(sweep *s, const outcome *o) {
    sweep_row row = {s->request->operands[0],
                     s->graph_name,
                     s->eps,
                     s->rate,
                     o,
                     .first_of_graph = s->runs == s->runs_before_graph};
    (s->as_table ? sweep_table_row : sweep_csv_row)(s->out, &row);
    flush_rows(s);
    s->runs++;
    s->failed_runs += o->status > STATUS_UNVERIFIED;
}

static void run_once(sweep *s, const task *t, uint64_t seed) {
    request r = *s->request;
    outcome o = {.graph = s->graph};
    r.task = *t;
    r.task.seed = seed;
    number_parse_e9(s->eps, &r.task.eps_e9);
    experiment_run(&r, *s->rate ? s->rate : NULL, &o);
    bool signalled = s->stopped = interrupted || o.record.interrupted;
    if (!signalled || o.status != STATUS_FAILED) write_row(s, &o);
    if (signalled && !*s->err->text)
        error_set(s->err, "interrupted after %" PRIu64 " runs", s->runs);
    experiment_free(&r, &o);
}

/* ---- The grid ---- */

static bool next_item(bytes *list, char item[32]) {
    if (!list->size) return false;
    bytes field = text_trim(text_next_field(list, ','));
    snprintf(item, 32, "%.*s", (int)field.size, field.data);
    return true;
}

/* A seed, or FIRST..LAST. */
static bool parse_seeds(char *item, uint64_t *first, uint64_t *last) {
    char *dots = strstr(item, "..");
    if (dots) *dots = '\0';
    return number_parse(item, 0, INT64_MAX, first) &&
           number_parse(dots ? dots + 2 : item, *first, INT64_MAX, last);
}

static bool check_fractions(const char *option, const char *list, error *err) {
    char item[32];
    uint64_t value = 0;
    for (bytes rest = text_view(list); next_item(&rest, item);)
        if (!number_parse_e9(item, &value) || value > BILLION)
            return error_set(err, "%s takes numbers from 0 to 1, with commas between them", option);
    return true;
}

static bool check_grid(const request *r, error *err) {
    char item[32];
    bool marked = false;
    if (r->run.cluster.listen && !r->run.cluster.launcher)
        return error_set(err,
                         "an agent serves one run, so a sweep on several hosts needs --launcher");
    for (bytes rest = text_view(r->seeds); next_item(&rest, item);)
        if (!parse_seeds(item, &(uint64_t){0}, &(uint64_t){0}))
            return error_set(err, "--seeds takes seeds and ranges, such as 0..9 or 1,5,7");
    for (size_t i = 0; i < r->faults.count; i++)
        marked |= strstr(r->faults.items[i], "{rate}") != NULL;
    if (marked != (r->rates != NULL))
        return error_set(err,
                         "--rates goes with a fault that has {rate} in it, such as drop:p={rate}");
    return check_fractions("--eps", r->eps_list, err) &&
           (!r->rates || check_fractions("--rates", r->rates, err));
}

static bool check_eps(task t, const char *list, error *err) {
    char item[32];
    for (bytes rest = text_view(list); next_item(&rest, item);)
        if (number_parse_e9(item, &t.eps_e9) && !problem_check_eps(&t, err)) return false;
    return true;
}

static bytes rates_of(const request *r) { return text_view(r->rates ? r->rates : ","); }

static bool check_faults(const request *r, const graph *g, error *err) {
    char rate[32];
    for (bytes rates = rates_of(r); next_item(&rates, rate);)
        if (!experiment_check_faults(*r, *rate ? rate : NULL, g, err)) return false;
    return true;
}

static void sweep_seeds(sweep *s, const task *t) {
    char item[32];
    uint64_t seed = 0, last = 0;
    for (bytes rest = text_view(s->request->seeds); next_item(&rest, item);)
        for (parse_seeds(item, &seed, &last); seed <= last && !s->stopped; seed++)
            run_once(s, t, seed);
}

static void sweep_graph(sweep *s) {
    s->runs_before_graph = s->runs;
    for (bytes eps = text_view(s->request->eps_list); next_item(&eps, s->eps);)
        for (bytes rates = rates_of(s->request); next_item(&rates, s->rate);)
            for (size_t i = 0; i < s->methods->count; i++) sweep_seeds(s, &s->methods->tasks[i]);
}

static void write_text(FILE *out, const void *text) { fputs(text, out); }

/* A file gets its rows at the end, even after Ctrl-C. */
static int sweep_all(const request *r, const sweep_methods *methods, const graph *graphs,
                     error *err) {
    char *text = NULL;
    size_t size = 0;
    sweep s = {r, methods, r->output ? open_memstream(&text, &size) : stdout,
               .as_table = !r->output && isatty(STDOUT_FILENO), .err = err};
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
    if (s.failed_runs && !*err->text)
        error_set(err, "%" PRIu64 " of %" PRIu64 " runs failed%s", s.failed_runs, s.runs,
                  s.as_table ? "" : "; see the column `error`");
    return written && !*err->text ? STATUS_OK : STATUS_FAILED;
}

int command_sweep(request *r, error *err) {
    graph *graphs = memory_zeroed((size_t)r->operand_count, sizeof *graphs);
    sweep_methods methods = {0};
    bool ready = mistakes_check_extension(r->output, "csv", err) && check_grid(r, err) &&
                 sweep_methods_prepare(r, &methods, err);
    for (size_t i = 0; ready && i < methods.count; i++)
        ready = check_eps(methods.tasks[i], r->eps_list, err);
    for (int i = 1; ready && i < r->operand_count; i++) {
        ready = graph_read(r->operands[i], &r->input, &graphs[i], err);
        if (ready) summary_notes(stderr, &graphs[i], r->quiet);
        ready = ready && check_faults(r, &graphs[i], err);
    }
    int status = ready ? sweep_all(r, &methods, graphs, err) : STATUS_BAD_INPUT;
    for (int i = 1; i < r->operand_count; i++) graph_free(&graphs[i]);
    free(graphs);
    free(methods.tasks);
    return status;
}
