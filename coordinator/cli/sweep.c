/* cleave sweep: one problem over a grid of graphs, ε, fault rates, methods and seeds, and
 * that grid for each variant that --vary gives. */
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
    extra_columns extra;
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
                     &s->extra,
                     .first_of_graph = s->runs == s->runs_before_graph};
    (s->as_table ? sweep_table_row : sweep_csv_row)(s->out, &row);
    if (s->out == stdout && !output_flush(s->err)) s->stopped = true;
    s->runs++;
    s->failed_runs += o->status > STATUS_UNVERIFIED;
    warnings_add_run(&s->warnings, o, s->extra.count || (s->rate->text && !s->rate->billionths));
    if (o->status == STATUS_UNVERIFIED && !s->as_table)
        warnings_add(&s->warnings, "a result is NOT verified; see the column `error`");
}

static void run_once(sweep *s, const task *t, uint64_t seed) {
    request r = *s->request;
    outcome o = {.graph = s->graph};
    r.task = *t;
    r.task.seed = seed;
    if (r.outputs) r.run.struck_path = ""; /* The run records what struck, and the row gets it. */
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

static bool check_faults_and_ids(const request *r, const fraction_list *rates, const graph *g,
                                 error *err) {
    for (size_t i = 0; i < rates->count; i++)
        if (!experiment_check_faults(*r, rates->items[i].text, g, err)) return false;
    return experiment_check_ids(*r, g, err);
}

static void sweep_seeds(sweep *s, const task *t) {
    const seed_range *ranges = s->grid->seeds.ranges;
    for (const seed_range *range = ranges; range < ranges + s->grid->seeds.count; range++)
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

/* ---- Variants ---- */

/* One command line, checked and with its graphs read. */
typedef struct {
    word_list words;
    char **argv; /* The same words, in the order that the parser leaves them in. */
    request request;
    sweep_grid grid;
    graph *graphs; /* By operand. */
} variant;

static bool is_read_once(const char *path) {
    return path && (strcmp(path, "-") == 0 || file_is_stream(path));
}

static bool check_variant(const request *first, const request *r, error *err) {
    if (first->variants.count == 1) return true;
    if (r->output && strcmp(r->output, first->output) != 0)
        return error_set(err, "a sweep writes one file, so -o cannot vary");
    bool has_stream = is_read_once(r->input.vertex_input);
    for (int i = 1; i < r->operand_count; i++) has_stream |= is_read_once(r->operands[i]);
    return !has_stream ||
           error_set(err, "--vary reads the input again for each value, so it cannot be a pipe");
}

static bool read_graphs(variant *v, bool prints_notes, error *err) {
    const request *r = &v->request;
    v->graphs = memory_zeroed((size_t)r->operand_count, sizeof *v->graphs);
    for (int i = 1; i < r->operand_count; i++) {
        if (!graph_read(r->operands[i], &r->input, &v->graphs[i], err)) return false;
        if (prints_notes) summary_notes(stderr, &v->graphs[i], r->quiet);
        if (!check_faults_and_ids(r, &v->grid.rates, &v->graphs[i], err)) return false;
    }
    return true;
}

/* `v` has to be closed even on failure. */
static bool open_variant(variant *v, const request *first, size_t index, bool prints_notes,
                         error *err) {
    const variant_set *set = &first->variants;
    request *r = &v->request;
    *v = (variant){0};
    variants_spell(set, index, &v->words);
    v->argv = memory_zeroed(v->words.count + 1, sizeof *v->argv);
    memcpy(v->argv, v->words.items, v->words.count * sizeof *v->argv);
    if (request_parse(r, FOR_SWEEP, v->argv, err) && check_variant(first, r, err) &&
        mistakes_check_extension(r->output, "csv", err) && check_hosts(r, err) &&
        sweep_grid_prepare(r, &v->grid, err) && read_graphs(v, prints_notes, err))
        return true;
    for (size_t i = set->names.count; i-- > 0;)
        error_context(err, "for %s=%s", set->names.items[i], variants_value(set, index, i));
    return false;
}

static void close_variant(variant *v) {
    for (int i = 1; v->graphs && i < v->request.operand_count; i++) graph_free(&v->graphs[i]);
    free(v->graphs);
    sweep_grid_free(&v->grid);
    request_free(&v->request);
    free(v->argv);
    word_list_free(&v->words);
}

/* Whether the variant's graphs have other names than those of the first. */
static bool has_other_graphs(const variant *v, const request *first) {
    for (int i = 1; i < v->request.operand_count && i < first->operand_count; i++)
        if (strcmp(v->request.operands[i], first->operands[i]) != 0) return true;
    return false;
}

/* All variants are checked before the first run, and only one is in memory at a time. */
static bool check_later_variants(const request *first, error *err) {
    bool valid = true;
    for (size_t index = 1; valid && index < first->variants.count; index++) {
        variant v;
        valid = open_variant(&v, first, index, false, err);
        for (int i = 1; valid && i < v.request.operand_count && has_other_graphs(&v, first); i++)
            summary_notes(stderr, &v.graphs[i], first->quiet);
        close_variant(&v);
    }
    return valid;
}

static void sweep_variant(sweep *s, const variant *v) {
    s->request = &v->request;
    s->grid = &v->grid;
    for (int i = 1; i < v->request.operand_count; i++) {
        s->graph_name = v->request.operands[i];
        s->graph = &v->graphs[i];
        sweep_graph(s);
    }
}

/* `v` is the first variant, and then each of the others in turn. */
static void sweep_variants(sweep *s, const request *first, variant *v) {
    const variant_set *set = &first->variants;
    for (size_t index = 0; index < set->count && !s->stopped; index++) {
        if (index) close_variant(v);
        if (index && !open_variant(v, first, index, false, s->err)) return;
        for (size_t i = 0; i < set->names.count; i++)
            s->extra.values[i] = variants_value(set, index, i);
        sweep_variant(s, v);
    }
}

/* ---- The command ---- */

static void write_text(FILE *out, const void *text) { fputs(text, out); }

/* With -o, the rows are collected in memory and written at the end, even after Ctrl-C. */
static int sweep_all(const request *r, variant *v, error *err) {
    const word_list *names = &r->variants.names;
    char *text = NULL;
    size_t size = 0;
    sweep s = {.out = r->output ? open_memstream(&text, &size) : stdout,
               .as_table = !r->output && !r->outputs && isatty(STDOUT_FILENO),
               .extra = {names->items, memory_zeroed(names->count, sizeof(char *)), names->count,
                         r->outputs},
               .err = err};
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) signal(SIGHUP, on_signal); /* Unless under nohup. */
    if (!s.as_table) sweep_csv_header(s.out, &s.extra);
    sweep_variants(&s, r, v);
    if (r->output) fclose(s.out);
    bool written = !r->output || file_write(r->output, write_text, text, err);
    free(text);
    free(s.extra.values);
    warnings_finish(&s.warnings, stderr);
    if (s.failed_runs && !*err->text)
        error_set(err, "%" PRIu64 " of %" PRIu64 " runs failed%s", s.failed_runs, s.runs,
                  s.as_table ? "" : "; see the column `error`");
    return written && !*err->text ? STATUS_OK : STATUS_FAILED;
}

int command_sweep(request *r, error *err) {
    variant v;
    sweep_grid_warn_of_overridden_settings(&r->task);
    bool ready = open_variant(&v, r, 0, true, err) && check_later_variants(r, err);
    int status = ready ? sweep_all(r, &v, err) : STATUS_BAD_INPUT;
    close_variant(&v);
    return status;
}
