/* A single token search on an orientation, with --set cap=N as the threshold. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "splitting/start.h"
#include "splitting/token_search.h"

static void one_search(cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    uint64_t *side = port_values(v, 0);
    start_by_hash(v, true, 0, side);
    sides s = sides_open(v, side, CAP_OUTGOING, cleave_setting_uint(v, "cap", 0));
    token_plan plan = token_search_plan(v, known->max_degree, ratio_value(known->eps));
    plan.series.run(&s, &plan.series, 0, 0);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, one_search); }
