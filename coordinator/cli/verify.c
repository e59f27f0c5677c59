/* cleave verify: judges a result file, whoever made it. */
#include "cli/commands.h"
#include "graph/read.h"
#include "output/results/result.h"
#include "output/summary.h"

static int judge_file(request *r, answer *a, verdict *v, error *err) {
    if (!problem_settle(v->graph, &r->task, err) || !result_read(r->operands[2], a, v, err))
        return STATUS_BAD_INPUT;
    problem_verify(&r->task, a, v);
    if (!r->quiet) summary_verdict(stderr, &r->task, v);
    *err = v->first_violation;
    return verdict_holds(v) ? STATUS_OK : STATUS_UNVERIFIED;
}

int command_verify(request *r, error *err) {
    graph g;
    if (!problem_choose(&r->task, r->operands[0], r->method, err) ||
        !task_check_settings(&r->task, err) || !problem_check_eps(&r->task, err) ||
        !graph_read(r->operands[1], &r->input, &g, err))
        return STATUS_BAD_INPUT;
    summary_notes(stderr, &g, true);
    answer a = answer_blank(&g, r->task.problem->shape);
    a.any_values = r->task.problem->any_values;
    verdict v = verdict_open(&g);
    int status = judge_file(r, &a, &v, err);
    answer_free(&a);
    verdict_free(&v);
    graph_free(&g);
    return status;
}
