/* cleave hunt: looks for a run that fails, shrinks it, confirms it with real processes, and tells
 * of it. */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "cli/hunt_files.h"
#include "cli/hunt_replay.h"
#include "cli/hunt_space.h"
#include "hunt/search.h"
#include "hunt/shrink.h"
#include "hunt/story.h"
#include "report/report.h"
#include "support/memory.h"

/* A step may take this long, plus the time to start a process for each vertex. */
enum { STEP_TIMEOUT_MS = 5000, SET_UP_MS_PER_VERTEX = 5 };

typedef struct {
    const request *request;
    case_space space;
    allowed_faults allowed;
    progress progress;
    tester tester;
    finding found;
    story story;
} hunt;

static bool has_random_faults(const request *r) { return r->faults.count || r->faults_file; }

/* ---- The command line ---- */

static bool read_ids(request *r, error *err) {
    const char *ids = r->hunt.ids;
    return !ids || strcmp(ids, "all") == 0 || ids_parse(ids, &r->run.ids) ||
           error_set(err, "--ids takes all, or what it takes in a run, not %s",
                     text_quote(text_view(ids)).text);
}

static bool prepare(request *r, hunt *h, error *err) {
    if (r->hunt.allowed.count && has_random_faults(r))
        return error_set(err, "--allow lets the hunt choose the faults, and --fault or --faults "
                              "gives them: leave one out");
    for (size_t i = 0; i < r->hunt.allowed.count; i++)
        if (!allowed_add(&h->allowed, r->hunt.allowed.items[i], err)) return false;
    if (!read_ids(r, err) || !experiment_prepare(r, err) || !hunt_files_check(r, err) ||
        !hunt_space_read(r, &h->space, &h->story.graphs_left_out, err))
        return false;
    uint64_t given_ms = r->run.round_timeout_ms;
    uint64_t most_vertices = h->space.graphs[h->space.graph_count - 1].graph.vertex_count;
    h->tester =
        (tester){.judge = {r->hunt.asks, given_ms ? given_ms : ROUND_TIMEOUT_MS},
                 .progress = &h->progress,
                 .step_timeout_ms = given_ms ? given_ms
                                             : STEP_TIMEOUT_MS + SET_UP_MS_PER_VERTEX *
                                                                     (most_vertices / 200 * 200),
                 .isolates = r->task.exec};
    return true;
}

/* ---- Real runs ---- */

static bool run_and_judge(hunt *h, const hunt_case *c, replay *p, ruling *r) {
    error err;
    replay_run(p);
    if (p->outcome.record.interrupted) h->progress.cut = CUT_SIGNAL;
    return judge_run(&h->tester.judge, c, &p->outcome, r, &err) ||
           progress_fail(&h->progress, &err);
}

/* A run that fails before its first round says nothing about the program. */
static bool has_begun(const replay *p) { return p->outcome.record.rounds_seconds > 0; }

/* Only the coordinator of a real run can draw faults. So this one is no trial, but is packed. */
static void draw_faults(hunt *h, const case_key *which) {
    const request *r = h->request;
    hunt_case *c = case_open(which, true);
    word_list words = replay_words(r, c);
    for (size_t i = 0; i < r->faults.count; i++)
        replay_add(&words, "--fault", memory_format("%s", r->faults.items[i]));
    if (r->faults_file) replay_add(&words, "--faults", memory_format("%s", r->faults_file));
    replay p;
    ruling ruled = {0};
    error err;
    bool opened = replay_open(&p, r, c, &words, &err) || progress_fail(&h->progress, &err);
    run_options *options = &p.request.run;
    options->vertices_per_process = c->graph.vertex_count;
    options->round_timeout_ms = h->tester.step_timeout_ms;
    options->struck_path = "";
    options->drops_logs = true;
    if (opened && run_and_judge(h, c, &p, &ruled) &&
        (has_begun(&p) || progress_fail(&h->progress, &ruled.cause))) {
        h->progress.runs++;
        h->progress.done++;
        const struck_list *struck = &p.outcome.record.struck;
        if (ruled.status != STATUS_OK)
            h->found = (finding){{case_open(which, p.request.task.lossy),
                                  struck_copy(struck, 0, struck->count, true)},
                                 ruled};
    }
    replay_close(&p);
    word_list_free(&words);
    case_release(c);
}

static void search_by_drawing(hunt *h) {
    progress *p = &h->progress;
    case_key which = case_key_first(&h->space);
    p->draws_faults = true;
    p->total = cases_count(&h->space);
    for (bool has_case = true; has_case && !h->found.trial.setting;
         has_case = case_key_advance(&which)) {
        if (p->runs && p->runs == h->request->hunt.max_runs) p->cut = CUT_MAX_RUNS;
        if (!progress_goes_on(p)) break;
        draw_faults(h, &which);
    }
    case_key_free(&which);
    if (h->found.trial.setting) shrink_as_trial(&h->tester, &h->found);
}

/* ---- A counterexample ---- */

static void spell_replay(hunt *h) {
    const trial *t = &h->found.trial;
    word_list *words = &h->story.replay, specs = story_specs(t, t->setting->task.lossy);
    *words = replay_words(h->request, t->setting);
    for (size_t i = 0; i < specs.count; i++) replay_add(words, "--fault", specs.items[i]);
    free(specs.items);
    if (h->found.ruling.hung)
        replay_add(words, "--round-timeout",
                   memory_format("%g", (double)h->tester.step_timeout_ms / 1000));
}

static bool run_again(hunt *h, replay *p, ruling *again) {
    error err;
    if (!replay_open(p, h->request, h->found.trial.setting, &h->story.replay, &err))
        return progress_fail(&h->progress, &err);
    p->request.run.traced = h->request->hunt.directory != NULL;
    if (h->request->run.round_timeout_ms)
        p->request.run.round_timeout_ms = h->request->run.round_timeout_ms;
    return run_and_judge(h, h->found.trial.setting, p, again);
}

static void explain_no_repeat(hunt *h, const ruling *again) {
    const ruling *first = &h->found.ruling;
    error_set(
        &h->story.cause,
        "the program is not deterministic: this run failed in the hunt%s%.300s%s, and then %s with "
        "a "
        "process per vertex. It may use the time, an address, random numbers that do not come "
        "from its own seed, or global variables that vertices share",
        *first->cause.text ? " (" : "", first->cause.text, *first->cause.text ? ")" : "",
        again->status == STATUS_OK ? "passed" : "failed in another way");
}

/* Leaves the run in `p`. */
static bool confirm(hunt *h, replay *p) {
    story *s = &h->story;
    ruling again;
    if (!run_again(h, p, &again)) return false;
    if (!has_begun(p)) {
        replay_close(p);
        replay_add(&s->replay, "--vertices-per-process", memory_format("auto"));
        s->was_packed = true;
        if (!run_again(h, p, &again)) return false;
        if (!has_begun(p)) return progress_fail(&h->progress, &again.cause);
    }
    uint32_t most_rounds = h->space.options.max_rounds;
    if (p->outcome.record.rounds >= most_rounds && !h->request->run.max_rounds)
        replay_add(&s->replay, "--max-rounds", memory_format("%u", most_rounds));
    s->was_run_again = true;
    s->repeats = again.status == h->found.ruling.status && again.outcome == h->found.ruling.outcome;
    s->cause = again.cause;
    if (!s->repeats) explain_no_repeat(h, &again);
    return true;
}

static void present_finding(hunt *h) {
    story *s = &h->story;
    replay p = {0};
    error err;
    s->found = &h->found.trial;
    s->is_shrunk = h->progress.cut < CUT_SIGNAL;
    error_set(&s->cause, "%s",
              *h->found.ruling.cause.text ? h->found.ruling.cause.text : "its result is rejected");
    spell_replay(h);
    bool confirmed = s->is_shrunk && confirm(h, &p);
    if (!hunt_files_write(h->request, s->found, confirmed ? &p.outcome : NULL, &err))
        progress_fail(&h->progress, &err);
    replay_close(&p);
}

/* ---- The command ---- */

static void look(hunt *h) {
    const request *r = h->request;
    error err;
    if (!workers_start(&h->tester.workers, &r->run.cluster, &r->task, &err))
        progress_fail(&h->progress, &err);
    else if (has_random_faults(r))
        search_by_drawing(h);
    else
        search(&h->tester, &h->space, &h->allowed, r->hunt.max_runs, &h->found);
    workers_stop(&h->tester.workers);
    progress_erase(&h->progress);
    if (h->progress.is_erratic)
        fputs("warning   the program is not deterministic: two runs with the same graph, inputs, "
              "IDs and seed differ\n",
              stderr);
    else if (h->tester.isolates && !r->task.exec && !r->quiet)
        fputs("note      a second run of the program in one process differs from the first, so "
              "each run got a fresh one, which is slower\n",
              stderr);
}

static int conclude(hunt *h, error *err) {
    const request *r = h->request;
    const progress *p = &h->progress;
    const story *s = &h->story;
    if (!r->quiet && (p->runs || p->cut != CUT_ERROR)) story_tell(stderr, s);
    if (!r->quiet && s->was_run_again && r->hunt.directory && p->cut != CUT_ERROR) {
        char *page = hunt_files_page(r);
        fprintf(stderr, "page      %s\n", page);
        free(page);
    }
    if (r->report && !report_write(r->report, story_report(s), err)) return STATUS_FAILED;
    if (p->cut == CUT_SIGNAL)
        error_set(err, "interrupted after %s runs", text_count(p->runs).text);
    else if (p->cut == CUT_ERROR)
        *err = p->failure;
    else if (s->found && r->quiet)
        *err = s->cause;
    else if (r->quiet && p->cut && !r->report)
        fprintf(stderr,
                "warning   the hunt stopped after %s runs, before it had covered everything\n",
                text_count(p->runs).text);
    return p->cut >= CUT_SIGNAL ? STATUS_FAILED : s->found ? STATUS_UNVERIFIED : STATUS_OK;
}

int command_hunt(request *r, error *err) {
    hunt h = {r, .story = {&h.space, &h.allowed, &h.progress}};
    int status = STATUS_BAD_INPUT;
    if (prepare(r, &h, err)) {
        h.story.checks_results = r->task.problem || r->task.check || r->hunt.asks;
        progress_start(&h.progress, r->hunt.timeout_ms, r->quiet);
        look(&h);
        if (h.found.trial.setting) present_finding(&h);
        status = conclude(&h, err);
    }
    word_list_free(&h.story.replay);
    trial_free(&h.found.trial);
    judge_free(&h.tester.judge);
    case_space_free(&h.space);
    return status;
}
