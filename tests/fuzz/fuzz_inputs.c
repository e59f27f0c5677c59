/* Reads the input as a result file and verifies it, and as a fault SPEC. */
#include <stdlib.h>

#include "catalog/catalog.h"
#include "faults/faults.h"
#include "graph/generate/generate.h"
#include "results/result.h"

static void verify(const graph *g, source *in, size_t choice) {
    size_t count = 0;
    while (!problems[count].checked_only) count++;
    task t = {.eps_e9 = 100000000};
    if (!count || !problem_choose(&t, problems[choice % count].name, NULL, in->err) ||
        !problem_admits(g, &t, in->err))
        abort();
    answer a = answer_blank(g, t.problem->shape);
    verdict v = verdict_open(g);
    if (result_read(in, &a, &v)) problem_verify(&t, &a, &v);
    free(a.values);
    verdict_free(&v);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static graph g;
    error err = {""};
    if (!g.labels && !generate_graph("complete:n=4", 0, &g, &err)) abort();
    buffer content = {0};
    source in;
    fault_list list = {0};
    buffer_append(&content, data, size);
    if (!source_adopt(&in, "input", content, NULL, NULL, &err)) return 0;
    faults_add(&list, in.rest, &g, &(error){""});
    faults_free(&list);
    verify(&g, &in, size);
    source_close(&in);
    return 0;
}
