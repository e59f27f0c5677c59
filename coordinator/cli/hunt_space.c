#include "cli/hunt_space.h"

#include <stdlib.h>

#include "cli/experiment.h"
#include "graph/input/vertex_input.h"
#include "report/summary.h"
#include "support/memory.h"

/* A run that takes more rounds counts as one that never returns. The built-in methods all end. */
enum { MOST_ROUNDS_OF_A_PROGRAM = 10000 };

typedef struct {
    const request *request;
    case_space *space;
    int operand;
} graph_reader;

static void add_graph(void *context, graph g, uint32_t number) {
    const graph_reader *reader = context;
    case_space *space = reader->space;
    if (number <= 1) summary_notes(stderr, &g, reader->request->quiet);
    space->graphs = memory_grow(space->graphs, &space->graph_capacity, space->graph_count + 1,
                                sizeof(hunt_graph));
    space->graphs[space->graph_count++] = (hunt_graph){g,
                                                       reader->request->task,
                                                       reader->request->run.ids,
                                                       reader->request->operands[reader->operand],
                                                       reader->operand - 1,
                                                       number};
}

static int smallest_first(const void *a, const void *b) {
    const hunt_graph *x = a, *y = b;
    const int64_t left[] = {x->graph.vertex_count, x->graph.edge_count, x->operand, x->number};
    const int64_t right[] = {y->graph.vertex_count, y->graph.edge_count, y->operand, y->number};
    for (size_t i = 0; i < COUNT_OF(left); i++)
        if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
    return 0;
}

/* Whether a problem can be checked may depend on having inputs, but not on which. */
static bool settle_task(const case_space *space, hunt_graph *h, error *err) {
    graph with_inputs = h->graph;
    uint32_t *zeros = memory_zeroed(h->graph.vertex_count, sizeof *zeros);
    if (space->inputs.count) vertex_input_assign(&with_inputs, "--inputs", &space->inputs, zeros);
    h->task.id_limit = ids_limit(&h->ids, &h->graph);
    bool admitted = (h->graph.vertex_count || error_set(err, "the graph is empty")) &&
                    problem_admits(&with_inputs, &h->task, err) &&
                    problem_fits_clock(&h->graph, &h->task, err);
    if (space->inputs.count) graph_free(&(graph){.inputs = with_inputs.inputs});
    free(zeros);
    return admitted;
}

/* The error is that of the largest graph that was left out. */
static bool keep_admitted(case_space *space, size_t *left_out, error *err) {
    size_t kept = 0;
    error cause = {""};
    for (hunt_graph *h = space->graphs; h < space->graphs + space->graph_count; h++) {
        if (settle_task(space, h, &cause)) {
            space->graphs[kept++] = *h;
            continue;
        }
        if (space->graph_count > 1)
            error_context(&cause, h->number ? "%s, number %u" : "%s", h->path, h->number);
        graph_free(&h->graph);
        ids_free(&h->ids);
        ++*left_out;
    }
    space->graph_count = kept;
    if (kept && *left_out)
        fprintf(stderr, "warning   %s of the graphs cannot be run and are left out, such as %s\n",
                text_count(*left_out).text, cause.text);
    return kept || error_set(err, "%s", cause.text);
}

static bool read_graphs(const request *r, case_space *space, error *err) {
    for (int i = 1; i < r->operand_count; i++)
        if (!graph_read_all(r->operands[i], &r->input, add_graph, &(graph_reader){r, space, i},
                            err))
            return false;
    qsort(space->graphs, space->graph_count, sizeof *space->graphs, smallest_first);
    for (hunt_graph *h = space->graphs; h < space->graphs + space->graph_count; h++)
        if (h->graph.vertex_count && (!ids_load(&h->ids, &h->graph, err) ||
                                      !experiment_check_faults(*r, NULL, &h->graph, err)))
            return false;
    return true;
}

static bool read_inputs(const request *r, case_space *space, error *err) {
    if (!r->hunt.inputs) return true;
    if (!r->task.program) return error_set(err, "--inputs is for a program of your own");
    if (r->input.vertex_input)
        return error_set(err, "--inputs and --vertex-input both give the inputs: leave one out");
    space->inputs = vertex_input_split(r->hunt.inputs);
    for (size_t i = 0; i < space->inputs.count; i++) {
        const char *value = space->inputs.items[i];
        if (!*value) return error_set(err, "--inputs has an empty value");
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(space->inputs.items[earlier], value) == 0)
                return error_set(err,
                                 "--inputs has %s twice: a hunt takes each value once, and gives "
                                 "the values to the vertices in every way",
                                 text_quote(text_view(value)).text);
    }
    return true;
}

bool hunt_space_read(const request *r, case_space *space, size_t *left_out, error *err) {
    space->all_ids = r->hunt.ids && strcmp(r->hunt.ids, "all") == 0;
    space->options = (run_options){.stop_at = r->run.stop_at,
                                   .congest_bits = r->run.congest_bits,
                                   .max_rounds = r->run.max_rounds};
    if (!r->run.max_rounds)
        space->options.max_rounds =
            r->task.program && r->run.stop_at == UINT64_MAX ? MOST_ROUNDS_OF_A_PROGRAM : INT32_MAX;
    return seeds_parse(r->seeds, &space->seeds, err) && read_inputs(r, space, err) &&
           read_graphs(r, space, err) && keep_admitted(space, left_out, err);
}
