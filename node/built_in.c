/* Turns the list of methods into the functions of cleave_algorithms.h, and into vertex programs. */
#include "built_in.h"

#include <string.h>

#include "cleave_algorithms.h"
#include "common/ports.h"
#include "methods.h"

/* A user's program gets the method on its fixed schedule, so that another can follow it. */
#define METHOD(problem, name, function, graphs, ...)                                               \
    method function;                                                                               \
    void cleave_##function(cleave_vertex *v, uint64_t *values) {                                   \
        if (!(graphs) && cleave_known(v)->multiplicity > 1)                                        \
            cleave_fail(v, "%s cannot handle parallel edges: leave out --keep-repeats", __func__); \
        function(v, HALT_TOGETHER, values);                                                        \
    }
#define BENCHMARK(problem, name, function, ...) method function;
#define GUARANTEE(...)
#include "method_list.h"

static method *chosen;

static void run_and_output(cleave_vertex *v) {
    uint64_t *values = port_values(v, CLEAVE_UNDECIDED);
    chosen(v, cleave_known(v)->paper_constants ? HALT_TOGETHER : HALT_EARLY, values);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
}

cleave_program *built_in_find(const char *wanted) {
#define METHOD(problem, name, function, ...)                                                       \
    if (strcmp(wanted, problem "/" name) == 0) chosen = function;
#define BENCHMARK METHOD
#define GUARANTEE(...)
#include "method_list.h"
    return chosen ? run_and_output : NULL;
}
