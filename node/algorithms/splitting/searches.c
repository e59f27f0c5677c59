#include "splitting/searches.h"

#include "common/arithmetic.h"
#include "common/schedule.h"

enum {
    MOST_FAILURES = 64, /* A source that may give up does so after this many failures in a row. */
    SHORT_SERIES = 64   /* Up to this many searches, a schedule is their exact sum. */
};

/* A limit that lets many practical schedules, one after another, fit on the clock. */
#define MOST_PRACTICAL_ROUNDS (UINT64_C(1) << 57)

/* One of the paper's searches serves 1/degree of the sources that find a path. */
void searches_plan_split(const cleave_vertex *v, search_series *series, uint64_t nodes,
                         uint32_t degree, uint32_t cap) {
    uint64_t steps = cap ? degree - smaller(cap, degree) : degree / 2;
    if (cleave_known(v)->paper_constants) {
        uint64_t enough = round_up(2.0 * degree * log_base(M_E, (double)nodes)) + 1;
        series->per_threshold = cleave_setting_uint(v, "searches", enough);
        series->count = cleave_multiply(v, steps, series->per_threshold);
    } else if (steps == 0 || cleave_setting(v, "searches", NULL)) {
        series->count = steps * cleave_setting_uint(v, "searches", 0);
    }
}

uint64_t searches_rounds(const cleave_vertex *v, const search_series *series) {
    if (series->total_rounds) return series->total_rounds;
    uint64_t rounds = 0;
    if (series->count <= SHORT_SERIES) {
        for (uint64_t index = 0; index < series->count; index++)
            rounds = cleave_add(v, rounds, series->rounds(v, series, index));
        return rounds;
    }
    uint64_t longest = series->rounds(v, series, series->count - 1);
    if (cleave_known(v)->paper_constants) return cleave_multiply(v, series->count, longest);
    return smaller(series->count, MOST_PRACTICAL_ROUNDS / longest) * longest;
}

/* One vertex's position in the series. */
typedef struct {
    sides *sides;
    const search_series *series;
    uint64_t index, start; /* The number and the first round of the next search. */
    uint32_t failures;     /* Searches in a row that did not lower its excess. */
} progress;

static bool gave_up(const progress *p) { return p->failures >= MOST_FAILURES; }

/* Runs the next search, with a threshold that is `above_cap` higher than the cap. */
static void run_next_search(progress *p, uint32_t above_cap) {
    sides *s = p->sides;
    bool may_give_up = cleave_known(s->v)->lossy || p->index >= p->series->give_up_from;
    s->cap += above_cap;
    uint32_t excess = sides_excess(s);
    p->series->run(s, p->series, p->index++, p->start);
    if (excess && may_give_up) p->failures = sides_excess(s) < excess ? 0 : p->failures + 1;
    s->cap -= above_cap;
    sides_publish_role(s);
    p->start = cleave_round(s->v);
}

/* The paper's t is cap + k, with k falling from `steps` to 1. A vertex is a source from the step at
 * which t meets its excess. */
static void run_paper_thresholds(progress *p) {
    cleave_vertex *v = p->sides->v;
    uint64_t per_step = p->series->per_threshold, steps = p->series->count / per_step;
    schedule searches = schedule_from_now(v, p->series->rounds(v, p->series, 0), p->series->count);
    for (;;) {
        uint64_t excess = gave_up(p) ? 0 : smaller(sides_excess(p->sides), steps);
        p->index = schedule_wait(v, &searches, larger(p->index, (steps - excess) * per_step));
        if (p->index == searches.count) return;
        p->start = schedule_slot_start(&searches, p->index);
        run_next_search(p, (uint32_t)(steps - 1 - p->index / per_step));
    }
}

/* Sleeps until a search reaches the vertex, and finds its index. Returns false if none comes,
 * or if the series is over, so that late messages cannot start searches for ever. */
static bool await_search(progress *p, halting halt, uint64_t end) {
    cleave_vertex *v = p->sides->v;
    if (!(halt == HALT_EARLY ? cleave_wait_quiet(v) : cleave_wait(v, end))) return false;
    for (; p->index < p->series->count; p->index++) {
        uint64_t next = p->start + p->series->rounds(v, p->series, p->index);
        if (next > cleave_round(v)) return true;
        p->start = next;
    }
    return false;
}

/* Where both sides are capped, sources are one another's endpoints. So a source sheds two thirds of
 * its excess at a time, which leaves it room to accept as many paths as it starts. */
static void run_until_no_source(progress *p, halting halt) {
    sides *s = p->sides;
    uint64_t end = cleave_add(s->v, p->start, searches_rounds(s->v, p->series));
    cleave_clear_inbox(s->v);
    while ((sides_excess(s) && p->start < end && p->index < p->series->count && !gave_up(p)) ||
           await_search(p, halt, end))
        run_next_search(p, s->capped == CAP_BOTH_SIDES ? sides_excess(s) / 3 : 0);
}

void searches_run(sides *s, const search_series *series, halting halt) {
    progress p = {s, series, .start = cleave_round(s->v)};
    sides_publish_role(s);
    if (series->per_threshold)
        run_paper_thresholds(&p);
    else
        run_until_no_source(&p, halt);
    if (!sides_excess(s)) cleave_publish_role(s->v, NULL);
}
