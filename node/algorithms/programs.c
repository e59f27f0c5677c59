#include "programs.h"

#include <string.h>

#include "common/ports.h"
#include "methods.h"

static const struct {
    const char *name;
    method *algorithm;
} programs[] = {
    {"edge-color/deterministic", color_deterministic},
    {"edge-color/randomized", color_randomized},
    {"edge-color/coarse", color_coarse},
    {"edge-color/panconesi-rizzi", color_panconesi_rizzi},
    {"edge-color/trial", color_trial},
    {"edge-color/kempe", color_kempe},
    {"split/deterministic", split_deterministic},
    {"split/randomized", split_randomized},
    {"orient/deterministic", orient_deterministic},
    {"orient/randomized", orient_randomized},
    {"low-outdegree/flow", low_outdegree_flow},
    {"low-outdegree/peel", low_outdegree_peel},
    {"sinkless/deterministic", sinkless_deterministic},
    {"sinkless/randomized", sinkless_randomized},
    {"balanced/deterministic", balanced_deterministic},
    {"balanced/randomized", balanced_randomized},
    {"pseudoforests/flow", pseudoforests_flow},
    {"forests/stars", forests_stars},
    {"forests/peel", forests_peel},
    {"forests/cycles", forests_cycles},
    {"flood/default", benchmark_flood},
    {"relay/default", benchmark_relay},
};

static method *chosen;

static void run_and_output(cleave_vertex *v) {
    uint64_t *values = port_values(v, CLEAVE_UNDECIDED);
    chosen(v, cleave_known(v)->paper_constants ? HALT_TOGETHER : HALT_EARLY, values);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
}

cleave_program *programs_find(const char *name) {
    for (size_t i = 0; i < sizeof programs / sizeof programs[0]; i++)
        if (strcmp(programs[i].name, name) == 0) chosen = programs[i].algorithm;
    return chosen ? run_and_output : NULL;
}
