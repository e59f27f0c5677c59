/* A low out-degree orientation by blocking flows, for vertices that do not know a.
 *
 * Each vertex has a guess that never exceeds a, and the cap ⌈(1+ε)·guess⌉. The first guess comes
 * from peeling and from m/n. With l = log n / log(1 + ε/2), each stage has three steps:
 *
 *   1. The sources spread their guesses for l hops, and each vertex keeps the largest. Caps only
 *      rise, so no source ever appears, and a vertex that hears nothing is done.
 *   2. Searches reverse augmenting paths.
 *   3. A source that has no vertex with room within l hops has found a dense subgraph, and raises
 *      its guess.
 *
 * Guarantees: out-degree at most ⌈(1+ε)a⌉, with no global wait. With HALT_EARLY that holds for
 * every seed. Rounds: polynomial in log n / ε, with high probability. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "forests/forests.h"
#include "splitting/blocking_flow.h"
#include "splitting/start.h"

enum {
    FIRST_SEARCHES = 16, /* The searches of the first stage, with HALT_EARLY. */
    MORE_SEARCHES = 2,   /* Each stage has this many more than the one before it. */
    SPARE_STAGES = 32    /* For a source that may give up, beside those that raise its guess. */
};

typedef struct {
    sides sides;
    uint32_t guess;
    uint64_t radius; /* l */
} guesser;

/* ---- Guesses ---- */

static uint32_t cap_for(const cleave_vertex *v, uint32_t guess) {
    return (uint32_t)times_up(ratio_plus(1, cleave_known(v)->eps), guess);
}

/* 1/(2+ε). */
static cleave_ratio just_under_half(const cleave_vertex *v) {
    cleave_ratio inverse = ratio_plus(2, cleave_known(v)->eps);
    return (cleave_ratio){inverse.denominator, inverse.numerator};
}

static uint32_t least_guess(const cleave_vertex *v) {
    return (uint32_t)divide_up(cleave_known(v)->edges, cleave_known(v)->vertices);
}

/* If all vertices within l hops of a source have c outgoing edges or more, the set that it reaches
 * grows by more than c/a with each hop. It stays within n, so a > c/(1 + ε/2). */
static uint32_t next_guess(const cleave_vertex *v, uint32_t guess) {
    cleave_ratio half = just_under_half(v);
    cleave_ratio share = {2 * half.numerator, half.denominator};
    return (uint32_t)times_down(share, cap_for(v, guess)) + 1;
}

/* Only a forged message brings a guess above Δ. */
static void raise_guess(guesser *g, uint64_t guess) {
    g->guess = (uint32_t)larger(g->guess, smaller(guess, cleave_known(g->sides.v)->max_degree));
    g->sides.cap = cap_for(g->sides.v, g->guess);
}

/* ---- The steps of a stage ---- */

/* Tells whether a source lies within l hops. */
static bool spread_guesses(guesser *g) {
    cleave_vertex *v = g->sides.v;
    uint64_t end = cleave_round(v) + g->radius;
    bool near_source = sides_excess(&g->sides) > 0;
    cleave_phase(v, "spread guesses");
    if (near_source) cleave_broadcast(v, g->guess);
    while (cleave_wait(v, end)) {
        uint32_t before = g->guess;
        for (cleave_message m; cleave_next_message(v, &m);) raise_guess(g, cleave_take(&m));
        if ((!near_source || g->guess > before) && cleave_round(v) < end)
            cleave_broadcast(v, g->guess);
        near_source = true;
    }
    return near_source;
}

/* Tells whether the outgoing edges lead to a vertex below its cap within l hops. */
static bool reaches_room(const guesser *g) {
    cleave_vertex *v = g->sides.v;
    uint64_t end = cleave_round(v) + g->radius;
    cleave_phase(v, "look for room");
    bool found = sides_room(&g->sides, INCOMING) > 0 || cleave_wait(v, end);
    for (uint32_t port = 0; port < cleave_degree(v) && cleave_round(v) < end; port++)
        if (g->sides.side[port] == INCOMING) cleave_send_bytes(v, port, "", 0);
    cleave_sleep_until(v, end);
    return found;
}

/* `spread` is the guess that the vertex has spread, which all within l hops have at least. */
static void lower_or_raise(guesser *g, const flow_plan *plan, uint32_t spread) {
    cleave_vertex *v = g->sides.v;
    cleave_phase(v, "blocking flows");
    searches_run(&g->sides, &plan->series, HALT_TOGETHER);
    if (reaches_room(g) || !sides_excess(&g->sides)) return;
    raise_guess(g, next_guess(v, spread));
    cleave_count(v, "raised_guesses", 1);
}

/* ---- The schedule ---- */

static flow_plan plan_stage(const cleave_vertex *v, halting halt, uint64_t stage) {
    double growth = 1 + ratio_value(cleave_known(v)->eps) / 2;
    if (halt == HALT_TOGETHER)
        return blocking_flow_fixed_plan(v, growth, cleave_known(v)->vertices);
    flow_plan plan = blocking_flow_plan(v, growth, true);
    plan.series.count = FIRST_SEARCHES + MORE_SEARCHES * stage;
    return plan;
}

/* A fixed plan leaves no short path, so each of its stages raises the guess of every source. */
static uint64_t most_stages(const cleave_vertex *v, halting halt) {
    bool may_give_up =
        cleave_known(v)->lossy || plan_stage(v, halt, 0).series.give_up_from != CLEAVE_NEVER;
    if (halt == HALT_EARLY && !may_give_up) return CLEAVE_NEVER;
    uint64_t stages = halt == HALT_EARLY ? SPARE_STAGES : 0;
    for (uint32_t guess = least_guess(v); cap_for(v, guess) < cleave_known(v)->max_degree; stages++)
        guess = next_guess(v, guess);
    return stages;
}

/* Between steps 1 and 2 there is one round in which the vertices that are done number their edges.
 * Such a vertex stays until the tails of its incoming edges are done too. */
static void run_stages(guesser *g, halting halt, numbering parts) {
    cleave_vertex *v = g->sides.v;
    uint64_t last = most_stages(v, halt);
    bool done = false;
    for (uint64_t stage = 0;; stage++) {
        uint64_t spread_end = cleave_add(v, cleave_round(v), stage < last ? g->radius : 0);
        uint32_t spread = g->guess;
        if (!done && (stage == last || !spread_guesses(g))) {
            done = true;
            if (parts.part) number_outgoing(v, g->sides.side, parts);
        }
        cleave_sleep_until(v, spread_end);
        if (parts.part) receive_parts(v, parts.part);
        bool waits = parts.part && count_ports(v, parts.part, CLEAVE_UNDECIDED);
        if (stage == last || (halt == HALT_EARLY && done && !waits)) return;
        flow_plan plan = plan_stage(v, halt, stage);
        uint64_t end = cleave_add(v, cleave_round(v), searches_rounds(v, &plan.series) + g->radius);
        if (!done) lower_or_raise(g, &plan, spread);
        cleave_sleep_until(v, end);
    }
}

void orient_by_guesses(cleave_vertex *v, halting halt, uint64_t *outgoing, numbering parts) {
    uint32_t level = peel_with_every_cap(v, outgoing);
    start_at_random(v, true, outgoing);
    guesser g = {sides_open(v, outgoing, CAP_OUTGOING, 0), least_guess(v), growth_steps(v)};
    raise_guess(&g, times_up(just_under_half(v), level));
    run_stages(&g, halt, parts);
    sides_check(&g.sides, "length or phase_rounds");
}
