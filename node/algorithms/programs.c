#include "programs.h"

#include <string.h>

#include "common/ports.h"

static const struct {
    const char *name;
    cleave_algorithm *algorithm;
} programs[] = {
    {"edge-color/deterministic", cleave_color_deterministic},
    {"edge-color/randomized", cleave_color_randomized},
    {"edge-color/coarse", cleave_color_coarse},
    {"edge-color/panconesi-rizzi", cleave_color_panconesi_rizzi},
    {"edge-color/trial", cleave_color_trial},
    {"split/deterministic", cleave_split_deterministic},
    {"split/randomized", cleave_split_randomized},
    {"orient/deterministic", cleave_orient_deterministic},
    {"orient/randomized", cleave_orient_randomized},
    {"low-outdegree/flow", cleave_low_outdegree_flow},
    {"low-outdegree/peel", cleave_low_outdegree_peel},
    {"sinkless/deterministic", cleave_sinkless_deterministic},
    {"sinkless/randomized", cleave_sinkless_randomized},
    {"balanced/deterministic", cleave_balanced_deterministic},
    {"balanced/randomized", cleave_balanced_randomized},
    {"pseudoforests/flow", cleave_pseudoforests_flow},
    {"forests/stars", cleave_forests_stars},
    {"forests/peel", cleave_forests_peel},
    {"flood/default", benchmark_flood},
    {"relay/default", benchmark_relay},
};

static cleave_algorithm *chosen;

static void run_and_output(cleave_vertex *v) {
    uint64_t *values = port_values(v, CLEAVE_UNDECIDED);
    chosen(v, values);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
}

cleave_program *programs_find(const char *name) {
    for (size_t i = 0; i < sizeof programs / sizeof programs[0]; i++)
        if (strcmp(programs[i].name, name) == 0) chosen = programs[i].algorithm;
    return chosen ? run_and_output : NULL;
}
