/* Calls the function of cleave_algorithms.h that `--set call=PROBLEM/METHOD` names, outputs its
 * values, and logs the round in which it returned. */
#include <cleave_algorithms.h>
#include <inttypes.h>
#include <string.h>

static const struct {
    const char *name;
    cleave_algorithm *algorithm;
} functions[] = {
    {"edge-color/deterministic", cleave_color_deterministic},
    {"edge-color/randomized", cleave_color_randomized},
    {"edge-color/coarse", cleave_color_coarse},
    {"edge-color/panconesi-rizzi", cleave_color_panconesi_rizzi},
    {"edge-color/trial", cleave_color_trial},
    {"edge-color/kempe", cleave_color_kempe},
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
    {"forests/cycles", cleave_forests_cycles},
};

static void call(cleave_vertex *v) {
    uint64_t *values = cleave_alloc(v, cleave_degree(v), sizeof *values);
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(functions[i].name, cleave_setting(v, "call", "")) == 0)
            functions[i].algorithm(v, values);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, values[port]);
    cleave_log(v, "returned at %" PRIu64, cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, call); }
