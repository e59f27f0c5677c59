/* cleave verify: judges a result file, whoever made it. */
#include "cli/commands.h"
#include "graph/input/read.h"
#include "report/summary.h"
#include "results/result.h"

/* `in` is a copy, so the file can be judged again. */
static bool judge(const request *r, source in, verdict *v) {
    answer a = answer_blank(v->graph, r->task.problem->shape);
    a.any_values = r->task.problem->any_values;
    bool read = result_read(&in, &a, v);
    if (read) problem_verify(&r->task, &a, v);
    answer_free(&a);
    return read;
}

/* A result for a file from igraph may go by the IDs, and those may be the names of others. */
static void judge_by_ids(const request *r, source in, verdict *v) {
    graph by_ids = *v->graph;
    by_ids.labels = by_ids.ids;
    verdict other = verdict_open(&by_ids), first = *v;
    bool holds = judge(r, in, &other) && verdict_holds(&other);
    if (holds) {
        fputs("note      the result calls the vertices by their IDs, not by their names\n", stderr);
        *v = other;
        v->graph = v->whole = first.graph;
    }
    verdict_free(holds ? &first : &other);
}

static int judge_file(request *r, verdict *v, error *err) {
    source in;
    if (!problem_settle(v->graph, &r->task, err) ||
        !source_open(&in, r->operands[2], NULL, NULL, err))
        return STATUS_BAD_INPUT;
    bool read = judge(r, in, v);
    if (read && !verdict_holds(v) && v->graph->ids) judge_by_ids(r, in, v);
    source_close(&in);
    if (!read) return STATUS_BAD_INPUT;
    if (!r->quiet) summary_verdict(stderr, &r->task, v);
    *err = v->first_violation;
    return verdict_holds(v) ? STATUS_OK : STATUS_UNVERIFIED;
}

int command_verify(request *r, error *err) {
    graph g;
    if (!problem_choose(&r->task, r->operands[0], r->method, err) ||
        !task_check_settings(&r->task, err) || !problem_check_parameters(&r->task, err))
        return STATUS_BAD_INPUT;
    r->input.directions_matter = r->task.problem->checked_only;
    if (!graph_read(r->operands[1], &r->input, &g, err)) return STATUS_BAD_INPUT;
    summary_notes(stderr, &g, true);
    verdict v = verdict_open(&g);
    int status = judge_file(r, &v, err);
    verdict_free(&v);
    graph_free(&g);
    return status;
}
