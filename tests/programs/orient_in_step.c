/* Runs the sinkless or balanced orientation whose place in the list below is `--set function=N`.
 * Each vertex outputs the round in which it came back, or 0 if mail came then or a round later. */
#include <cleave_algorithms.h>

static cleave_algorithm *const functions[] = {
    cleave_sinkless_deterministic, cleave_sinkless_randomized, cleave_balanced_deterministic,
    cleave_balanced_randomized, cleave_sinkless_donor};

static void orient_in_step(cleave_vertex *v) {
    uint64_t *outgoing = cleave_alloc(v, cleave_degree(v), sizeof *outgoing);
    functions[cleave_setting_uint(v, "function", 0) % 5](v, outgoing);
    uint64_t round = cleave_round(v);
    bool stray_mail = cleave_has_mail(v) || cleave_wait(v, round + 1);
    cleave_output_vertex(v, stray_mail ? 0 : round);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, orient_in_step); }
