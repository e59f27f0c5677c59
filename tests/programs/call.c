/* Calls the function of cleave_algorithms.h that `--set call=PROBLEM/METHOD` names, outputs its
 * values, and logs the round in which it returned. */
#include <cleave_algorithms.h>
#include <inttypes.h>
#include <string.h>

static void call(cleave_vertex *v) {
    uint64_t *values = cleave_alloc(v, cleave_degree(v), sizeof *values);
#define METHOD(problem, name, function, ...)                                                       \
    if (strcmp(cleave_setting(v, "call", ""), problem "/" name) == 0) cleave_##function(v, values);
#define BENCHMARK(...)
#define GUARANTEE(...)
#include "method_list.h"
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
    cleave_log(v, "returned at %" PRIu64, cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, call); }
