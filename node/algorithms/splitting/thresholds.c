#include "splitting/thresholds.h"

#include "common/arithmetic.h"
#include "common/schedule.h"

/* Where faults lose messages, a source gives up after this many searches in a row with no
 * answer. */
enum { PATIENCE = 8 };

/* So that the splits of a whole colouring fit on the clock together. */
#define MOST_PRACTICAL_ROUNDS (UINT64_C(1) << 57)

/* A search serves 1/degree of the sources that find a path, and always at least one of them. */
threshold_plan thresholds_plan(const cleave_vertex *v, uint64_t nodes, uint32_t degree,
                               uint32_t cap, uint64_t search_rounds) {
    double shrinking = degree * log_base(M_E, (double)nodes);
    uint64_t searches = cleave_known(v)->paper_constants ? round_up(2 * shrinking) + 1
                                                         : smaller(nodes, round_up(shrinking) + 1);
    uint32_t steps = cap ? degree - (uint32_t)smaller(cap, degree) : degree / 2;
    if (!cleave_known(v)->paper_constants)
        searches = smaller(searches, larger(1, MOST_PRACTICAL_ROUNDS / larger(1, search_rounds) /
                                                   larger(1, steps)));
    return (threshold_plan){steps, cleave_setting_uint(v, "searches", searches), search_rounds};
}

uint64_t thresholds_rounds(const cleave_vertex *v, const threshold_plan *plan) {
    return cleave_multiply(v, cleave_multiply(v, plan->steps, plan->searches), plan->search_rounds);
}

/* The paper's t is cap + k, with k falling from `steps` to 1. A vertex sleeps until a search
 * reaches it, or until the step in which it is a source. */
void thresholds_lower(sides *s, const threshold_plan *plan, path_search *run, void *search) {
    cleave_vertex *v = s->v;
    schedule searches =
        schedule_from_now(v, plan->search_rounds, cleave_multiply(v, plan->steps, plan->searches));
    uint32_t cap = s->cap, silences = 0;
    for (uint64_t next = 0;; next++) {
        uint64_t excess = smaller(sides_excess(s), plan->steps);
        next = schedule_doze(v, &searches, larger(next, (plan->steps - excess) * plan->searches));
        if (next == searches.count) break;
        s->cap = cap + (plan->steps - 1 - (uint32_t)(next / plan->searches));
        bool source = sides_excess(s) > 0,
             found = run(search, schedule_slot_start(&searches, next));
        if (source) silences = found ? 0 : silences + 1;
        if (silences >= PATIENCE && cleave_known(v)->lossy)
            cap = (uint32_t)larger(cap, s->count[sides_heavy(s)]);
        s->cap = cap;
    }
    sides_check(s, "searches, or one within a search,");
}
