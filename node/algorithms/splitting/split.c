#include "splitting/split.h"

#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "splitting/start.h"
#include "splitting/token_search.h"

enum { PRACTICAL_COPY_DEGREE = 32 };

#define BUDGET_KEYS "searches, or one within a search,"

/* The same at every vertex and copy-node. */
typedef struct {
    uint32_t degree; /* The largest degree of a copy-node, or of a vertex without copies. */
    uint32_t cap;    /* As in split_job, for that degree. */
    token_plan search;
} split_plan;

/* ---- Constants ---- */

static uint32_t paper_copy_degree(const cleave_vertex *v, const split_job *job) {
    double log_m = log_base(1.5, cleave_known(v)->edges), eps = ratio_value(job->eps);
    bool large = job->max_degree >= round_up(32 * log_m / (eps * eps));
    uint64_t degree = large ? round_up(4 * log_m / (eps / 2)) : job->max_degree;
    return (uint32_t)smaller(cleave_setting_uint(v, "copy_degree", degree), job->max_degree);
}

/* A copy needs a cap above half its degree, and with 2/ε edges each a vertex can afford that. */
static uint32_t practical_copy_degree(const cleave_vertex *v, const split_job *job) {
    uint64_t least = divide_up(2 * job->eps.denominator, job->eps.numerator);
    uint64_t degree =
        cleave_setting_uint(v, "copy_degree", larger(PRACTICAL_COPY_DEGREE, 2 * least));
    return job->cap ? job->max_degree : (uint32_t)smaller(larger(degree, least), job->max_degree);
}

static split_plan plan_split(const cleave_vertex *v, const split_job *job) {
    bool paper = cleave_known(v)->paper_constants;
    split_plan plan = {paper ? paper_copy_degree(v, job) : practical_copy_degree(v, job), job->cap};
    bool copies = plan.degree < job->max_degree;
    cleave_ratio eps = ratio_over(job->eps, paper && copies ? 2 : 1);
    if (paper && copies)
        plan.cap =
            (uint32_t)larger(times_down(just_over_half(eps), plan.degree), plan.degree / 2 + 1);
    uint64_t nodes = copies ? 2 * (uint64_t)cleave_known(v)->edges : cleave_known(v)->vertices;
    plan.search = token_search_plan(v, plan.degree, ratio_value(eps));
    search_series *series = &plan.search.series;
    searches_plan_split(v, series, nodes, plan.degree, plan.cap);
    if (!paper) series->count = smaller(series->count, job->most_searches);
    return plan;
}

uint64_t split_rounds(const cleave_vertex *v, const split_job *job) {
    split_plan plan = plan_split(v, job);
    return cleave_multiply(v, job->directed ? 2 : 1, searches_rounds(v, &plan.search.series));
}

/* ---- Copy-nodes: splitting at high degree (Theorems 3.5 and D.3) ---- */

typedef struct {
    const split_job *job;
    const split_plan *plan;
    halting halt;
    uint32_t copies;
    uint32_t spare; /* What the vertex's cap leaves once each copy has just over half its degree. */
} copy_job;

/* Splitting at low degree (Lemmas 3.2 and D.2). Lowering the in-degrees keeps the out-degrees
 * within the cap (Lemma D.1). */
static void split_copy(cleave_vertex *copy, const void *context, uint64_t *side) {
    const copy_job *c = context;
    uint32_t share = (c->spare + cleave_group(copy)) / c->copies;
    uint32_t cap = c->plan->cap ? c->plan->cap : cleave_degree(copy) / 2 + 1 + share;
    sides s = sides_open(copy, side, c->job->directed ? CAP_OUTGOING : CAP_BOTH_SIDES, cap);
    searches_run(&s, &c->plan->search.series, c->halt);
    if (c->job->directed) {
        sides_check(&s, BUDGET_KEYS);
        s.capped = CAP_INCOMING;
        searches_run(&s, &c->plan->search.series, c->halt);
    }
    if (c->job->most_searches == UNTIL_BALANCED) sides_check(&s, BUDGET_KEYS);
}

static void split_copies(cleave_vertex *v, const split_job *job, halting halt, uint64_t *side) {
    split_plan plan = plan_split(v, job);
    uint32_t degree = cleave_degree(v), rest = degree % plan.degree;
    uint32_t needed = degree / plan.degree * (plan.degree / 2 + 1) + (rest ? rest / 2 + 1 : 0);
    copy_job copy = {job, &plan, halt, (uint32_t)divide_up(degree, plan.degree)};
    if (!plan.cap) copy.spare = (uint32_t)times_up(just_over_half(job->eps), degree) - needed;
    cleave_count(v, "splits", 1);
    cleave_partition(v, copy_groups(v, NULL, plan.degree), split_copy, &copy, side);
}

void split_by_tokens(cleave_vertex *v, const split_job *job, halting halt, uint64_t *side) {
    uint64_t end = cleave_add(v, cleave_round(v), split_rounds(v, job));
    start_by_hash(v, job->directed, job->salt, side);
    if (cleave_degree(v) > 0) split_copies(v, job, halt, side);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, end);
}

static void split_whole_graph(cleave_vertex *v, bool directed, halting halt, uint64_t *side) {
    const cleave_globals *known = cleave_known(v);
    split_job job = {.max_degree = known->max_degree,
                     .eps = known->eps,
                     .most_searches = UNTIL_BALANCED,
                     .directed = directed};
    if (known->paper_constants)
        job.cap = (uint32_t)times_down(just_over_half(job.eps), job.max_degree);
    cleave_phase(v, directed ? "orient" : "split");
    split_by_tokens(v, &job, halt, side);
}

void split_deterministic(cleave_vertex *v, halting halt, uint64_t *color) {
    split_whole_graph(v, false, halt, color);
}

void orient_deterministic(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    split_whole_graph(v, true, halt, outgoing);
}
