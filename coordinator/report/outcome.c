#include "report/outcome.h"

#include <stdlib.h>

#include "catalog/survivors.h"
#include "verify/check/check.h"

/* A traitor that the verifier leaves out need not return. */
static bool has_stuck_vertex(const outcome *o) {
    for (size_t i = 0; i < o->record.stuck_count; i++)
        if (!o->verdict.leaves_faulty_out || !o->faulty[o->record.stuck[i]]) return true;
    return false;
}

/* Adds what is wrong with the run itself to what the verifier found. Under faults that the
 * algorithm sees, a verified answer outweighs a budget that ran out. */
static void add_complaints(outcome *o) {
    const run_record *record = &o->record;
    bool shortfall = *record->shortfall.text && !(o->task->lossy && o->verdict.checked);
    if (!shortfall && !has_stuck_vertex(o)) return;
    if (*o->failure.text)
        error_append(&o->failure, "; ");
    else if (o->verdict.checked)
        error_append(&o->failure, "the answer holds, but ");
    if (shortfall)
        error_append(&o->failure, "at %s%s", record->shortfall.text,
                     record->stuck_count ? "; " : "");
    if (record->stuck_count)
        error_append(&o->failure, "%s", run_record_describe_stuck(record, o->graph).text);
}

int outcome_judge(outcome *o, uint64_t check_timeout_ms) {
    const run_record *record = &o->record;
    const problem *p = o->task->problem;
    answer_shape shape = p ? p->shape : answer_guess_shape(o->graph, &record->outputs);
    o->verdict = verdict_open(o->graph);
    o->verdict.faulty = o->faulty;
    o->answer = answer_from_outputs(o->graph, shape, &record->outputs, &o->verdict);
    if (o->task->program) o->beside = answer_beside(o->graph, shape, &record->outputs, &o->verdict);
    problem_verify(o->task, &o->answer, &o->verdict);
    survivors_judge(o->task, &record->outputs, &o->answer, &o->beside, &o->verdict);
    result_table result = {o->graph, &o->answer, .beside = &o->beside};
    if (o->task->check &&
        !check_result(o->task, result, &o->verdict, check_timeout_ms, &o->failure))
        return STATUS_FAILED;
    if (!o->verdict.checked)
        error_set(
            &o->verdict.note,
            "the result was not checked: --verify-as PROBLEM or --check COMMAND would do that");
    else if (!o->task->program && o->task->method->run_caveat)
        o->task->method->run_caveat(o->task, record->local_rounds, &o->verdict);
    o->failure = o->verdict.first_violation;
    add_complaints(o);
    return *o->failure.text ? STATUS_UNVERIFIED : STATUS_OK;
}

void outcome_free(outcome *o) {
    answer_free(&o->answer);
    answer_free(&o->beside);
    free(o->hops);
    free(o->faulty);
    verdict_free(&o->verdict);
    run_record_free(&o->record);
}
