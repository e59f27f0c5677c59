/* cleave hunt: looks for a run that fails, shrinks it, confirms it with real processes, and tells
 * of it. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/experiment.h"
#include "cli/hunt_files.h"
#include "cli/hunt_runs.h"
#include "cli/hunt_space.h"
#include "hunt/search.h"
#include "report/report.h"

/* A step may take this long, plus the time to start a process for each vertex. */
enum { STEP_TIMEOUT_MS = 5000, SET_UP_MS_PER_VERTEX = 5 };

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

/* ---- The hunt ---- */

/* The shell has these two statuses for a command that it cannot find or cannot run. */
static bool blames_the_command(const hunt *h) {
    const char *cause = h->found.ruling.cause.text;
    return h->request->task.exec && h->progress.runs == 1 && !h->found.trial.faults.count &&
           (strstr(cause, "with status 127 ") || strstr(cause, "with status 126 "));
}

static void present_finding(hunt *h) {
    replay p = {0};
    error err;
    bool confirmed = hunt_confirm(h, &p);
    if (blames_the_command(h)) {
        error_set(&err, "the command of --exec cannot be run: %s", h->story.cause.text);
        progress_fail(&h->progress, &err);
        h->story.found = NULL;
        h->progress.runs = 0;
    } else if (!hunt_files_write(h->request, &h->found.trial, confirmed ? &p.outcome : NULL,
                                 &err)) {
        progress_fail(&h->progress, &err);
    }
    replay_close(&p);
}

static void look(hunt *h) {
    const request *r = h->request;
    error err;
    if (!workers_start(&h->tester.workers, &r->run.cluster, &r->task, &err))
        progress_fail(&h->progress, &err);
    else if (has_random_faults(r))
        hunt_draw_faults(h);
    else
        search(&h->tester, &h->space, &h->allowed, r->hunt.max_runs, &h->found);
    if (h->progress.exhaustive) hunt_compare_with_processes(h);
    workers_stop(&h->tester.workers);
    progress_erase(&h->progress);
    if (h->progress.is_erratic)
        fputs("warning   the program is not deterministic, or its vertices share global variables: "
              "two runs with the same graph, inputs, IDs and seed differ\n",
              stderr);
    else if (h->tester.isolates && !r->task.exec && !r->quiet)
        fputs("note      a second run of the program in one process differs from the first, so "
              "each run got a fresh one, which is slower\n",
              stderr);
}

static void tell_of_page(const hunt *h) {
    char *page = hunt_files_page(h->request);
    if (h->story.was_run_again)
        fprintf(stderr, "page      %s\n", page);
    else if (access(page, F_OK) == 0)
        fprintf(stderr, "note      the counterexample in %s is from an earlier hunt\n",
                h->request->hunt.directory);
    free(page);
}

static int conclude(hunt *h, error *err) {
    const request *r = h->request;
    const progress *p = &h->progress;
    const story *s = &h->story;
    if (!r->quiet && (p->runs || p->cut != CUT_ERROR)) story_tell(stderr, s);
    if (!r->quiet && r->hunt.directory && p->cut != CUT_ERROR) tell_of_page(h);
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
