#include "cli/hunt_runs.h"

#include <stdlib.h>

#include "hunt/shrink.h"
#include "support/memory.h"

static bool run_and_judge(hunt *h, const hunt_case *c, replay *p, ruling *r) {
    error err;
    replay_run(p);
    if (p->outcome.record.interrupted) h->progress.cut = CUT_SIGNAL;
    return judge_run(&h->tester.judge, c, &p->outcome, r, &err) ||
           progress_fail(&h->progress, &err);
}

/* A run that fails before its first round says nothing about the program. */
static bool has_begun(const replay *p) { return p->outcome.record.rounds_seconds > 0; }

/* ---- Random faults ---- */

/* The run has all vertices in one process. */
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

void hunt_draw_faults(hunt *h) {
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

/* ---- Nothing found ---- */

static void compare_case(hunt *h, const case_key *which) {
    trial plain = {case_open(which, false)};
    word_list words = replay_words(h->request, plain.setting);
    replay p;
    ruling real = {0};
    uint64_t in_trial = 0;
    error err;
    bool opened = replay_open(&p, h->request, plain.setting, &words, &err) ||
                  progress_fail(&h->progress, &err);
    p.request.run.drops_logs = true;
    p.request.task.check = NULL; /* The checker has seen this outcome, unless it differs. */
    if (opened && tester_run_one(&h->tester, &plain, &in_trial, &h->found) == STREAM_PASSED &&
        run_and_judge(h, plain.setting, &p, &real) && has_begun(&p)) {
        h->progress.is_erratic = real.outcome != in_trial;
        if (real.status != STATUS_OK) h->found = (finding){trial_copy(&plain), real};
    }
    replay_close(&p);
    word_list_free(&words);
    trial_free(&plain);
}

/* A built-in method has no global variables, and --exec has a process per vertex anyway. */
void hunt_compare_with_processes(hunt *h) {
    enum { CASES = 3, MOST_VERTICES = 64 };
    progress *p = &h->progress;
    random_stream random = random_open(0, STREAM_HUNT);
    if (!h->request->task.program || h->request->task.exec) return;
    p->timeout_ms = 0;
    for (int i = 0; i < CASES && i < cases_count(&h->space) && p->exhaustive; i++) {
        case_key which = case_key_draw(&h->space, &random);
        if (h->space.graphs[which.graph_index].graph.vertex_count <= MOST_VERTICES)
            compare_case(h, &which);
        case_key_free(&which);
        p->exhaustive = !p->cut && !p->is_erratic && !h->found.trial.setting;
    }
}

/* ---- A counterexample ---- */

static void spell_replay(hunt *h) {
    const trial *t = &h->found.trial;
    word_list *words = &h->story.replay, specs = story_specs(t);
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
    error *cause = &h->story.cause;
    error_set(cause, "the program is %snot deterministic: this run failed in the hunt",
              first->hung ? "slow or " : "");
    if (*first->cause.text) error_append(cause, " (%.300s)", first->cause.text);
    error_append(cause, ", and then %s with a process per vertex. ",
                 again->status == STATUS_OK ? "passed" : "failed in another way");
    error_append(
        cause,
        first->hung
            ? "In a hunt the steps of all vertices share one --round-timeout, so raise it"
            : "It may use the time, an address, random numbers that do not come from its own seed, "
              "or global variables, which the vertices and the runs of a hunt share");
}

static bool confirm(hunt *h, replay *p) {
    story *s = &h->story;
    ruling again = {0};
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

bool hunt_confirm(hunt *h, replay *p) {
    story *s = &h->story;
    const char *cause = h->found.ruling.cause.text;
    s->found = &h->found.trial;
    s->is_shrunk = h->progress.cut < CUT_SIGNAL;
    error_set(&s->cause, "%s", *cause ? cause : "its result is rejected");
    spell_replay(h);
    return s->is_shrunk && confirm(h, p);
}
