/* cleave sweep: one problem over a grid of graphs, ε, fault rates and seeds, a CSV row per run. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "graph/read.h"
#include "output/damage.h"
#include "output/file.h"
#include "output/results/csv.h"
#include "output/summary.h"
#include "support/memory.h"
#include "support/number.h"

typedef struct {
    const request *request;
    FILE *out;
    const char *graph_name;
    const graph *graph;
    char eps[32], rate[32];
    uint64_t runs, failed_runs;
    bool stopped;
    error *err;
} sweep;

/* Scripts may read the columns by position, so a new one goes last. */
static const char header[] =
    "problem,method,graph,vertices,edges,max_degree,eps,rate,seed,status,verified,bound,achieved,"
    "rounds,local_rounds,messages,bytes,max_message_bytes,faults,restarts,lost_messages,"
    "damaged_vertices,damaged_edges,farthest_damage,seconds,error,global_waits\n";

static void write_numbers(FILE *out, const uint64_t *numbers, size_t count, bool known) {
    for (size_t i = 0; i < count; i++) fprintf(out, known ? ",%" PRIu64 : ",", numbers[i]);
}

static void write_row(const sweep *s, const outcome *o) {
    const graph *g = s->graph;
    const run_record *r = &o->record;
    damage_totals harm = damage_count(o);
    bool finished = o->status <= STATUS_UNVERIFIED, checked = finished && o->verdict.checked;
    csv_write_field(s->out, s->request->operands[0]);
    fprintf(s->out, ",%s,", o->task->method ? o->task->method->name : "");
    csv_write_field(s->out, s->graph_name);
    fprintf(s->out, ",%u,%u,%u,%s,%s,%" PRIu64 ",%d,%s", g->vertex_count, g->edge_count,
            g->max_degree, s->eps, s->rate, o->task->seed, o->status,
            !checked                     ? ""
            : verdict_holds(&o->verdict) ? "true"
                                         : "false");
    const uint64_t costs[] = {
        r->rounds,      r->local_rounds, r->messages,      r->bytes,      r->max_message_bytes,
        r->event_count, r->restarts,     r->lost_messages, harm.vertices, harm.edges};
    write_numbers(s->out, (uint64_t[]){o->verdict.bound, o->verdict.achieved}, 2, checked);
    write_numbers(s->out, costs, COUNT_OF(costs), finished);
    write_numbers(s->out, &(uint64_t){harm.farthest}, 1, harm.farthest != GRAPH_NONE);
    fprintf(s->out, ",%.3f,", o->total_seconds);
    csv_write_field(s->out, o->failure.text);
    write_numbers(s->out, &r->global_waits, 1, finished);
    putc('\n', s->out);
    fflush(s->out);
}

static volatile sig_atomic_t interrupted;

static void on_signal(int number) { interrupted = number; }

static void run_once(sweep *s, uint64_t seed) {
    request r = *s->request;
    outcome o = {.graph = s->graph};
    r.task.seed = seed;
    number_parse_e9(s->eps, &r.task.eps_e9);
    experiment_run(&r, *s->rate ? s->rate : NULL, &o);
    s->stopped = interrupted || o.record.interrupted;
    if (!s->stopped || o.status != STATUS_FAILED) {
        s->runs++;
        s->failed_runs += o.status > STATUS_UNVERIFIED;
        write_row(s, &o);
    }
    if (s->stopped) error_set(s->err, "interrupted after %" PRIu64 " runs", s->runs);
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

static void sweep_seeds(sweep *s) {
    char item[32];
    uint64_t seed = 0, last = 0;
    for (bytes rest = text_view(s->request->seeds); next_item(&rest, item);)
        for (parse_seeds(item, &seed, &last); seed <= last && !s->stopped; seed++)
            run_once(s, seed);
}

static void sweep_graph(sweep *s) {
    for (bytes eps = text_view(s->request->eps_list); next_item(&eps, s->eps);)
        for (bytes rates = rates_of(s->request); next_item(&rates, s->rate);) sweep_seeds(s);
}

static void write_text(FILE *out, const void *text) { fputs(text, out); }

/* A file gets its rows at the end, even after Ctrl-C. */
static int sweep_all(const request *r, const graph *graphs, error *err) {
    char *text = NULL;
    size_t size = 0;
    sweep s = {r, r->output ? open_memstream(&text, &size) : stdout, .err = err};
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) signal(SIGHUP, on_signal); /* Unless under nohup. */
    fputs(header, s.out);
    for (int i = 1; i < r->operand_count; i++) {
        s.graph_name = r->operands[i];
        s.graph = &graphs[i];
        sweep_graph(&s);
    }
    if (r->output) fclose(s.out);
    bool written = !r->output || file_write(r->output, write_text, text, err);
    free(text);
    if (s.failed_runs && !*err->text)
        error_set(err, "%" PRIu64 " of %" PRIu64 " runs failed; see the column `error`",
                  s.failed_runs, s.runs);
    return written && !*err->text ? STATUS_OK : STATUS_FAILED;
}

int command_sweep(request *r, error *err) {
    graph *graphs = memory_zeroed((size_t)r->operand_count, sizeof *graphs);
    bool ready =
        check_grid(r, err) && experiment_prepare(r, err) && check_eps(r->task, r->eps_list, err);
    for (int i = 1; ready && i < r->operand_count; i++) {
        ready = graph_read(r->operands[i], &r->input, &graphs[i], err);
        if (ready) summary_notes(stderr, &graphs[i], r->quiet);
        ready = ready && check_faults(r, &graphs[i], err);
    }
    int status = ready ? sweep_all(r, graphs, err) : STATUS_BAD_INPUT;
    for (int i = 1; i < r->operand_count; i++) graph_free(&graphs[i]);
    free(graphs);
    return status;
}
