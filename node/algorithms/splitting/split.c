#include "splitting/split.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"
#include "common/schedule.h"
#include "programs.h"
#include "splitting/token_search.h"

enum { PRACTICAL_COPY_DEGREE = 32 };

/* The same at every vertex and copy-node. */
typedef struct {
    uint32_t degree;   /* The most that a copy-node, or a vertex without copies, has. */
    uint32_t cap;      /* As in split_job, for that degree. */
    uint32_t phases;   /* The greatest possible excess. Each phase removes one unit. */
    uint64_t searches; /* In each phase. */
    search_plan search;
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

/* A search serves 1/d of the sources that find a path, and always at least one of them. */
static uint64_t searches_per_phase(const cleave_vertex *v, uint32_t degree, bool copies) {
    const cleave_globals *known = cleave_known(v);
    uint64_t nodes = copies ? 2 * (uint64_t)known->edges : known->vertices;
    double shrinking = degree * log_base(M_E, (double)nodes);
    return cleave_setting_uint(v, "searches",
                               known->paper_constants ? round_up(2 * shrinking) + 1
                                                      : smaller(nodes, round_up(shrinking) + 1));
}

static split_plan plan_split(const cleave_vertex *v, const split_job *job) {
    bool paper = cleave_known(v)->paper_constants;
    split_plan plan = {paper ? paper_copy_degree(v, job) : practical_copy_degree(v, job), job->cap};
    bool copies = plan.degree < job->max_degree;
    cleave_ratio eps = ratio_over(job->eps, paper && copies ? 2 : 1);
    if (paper && copies)
        plan.cap = (uint32_t)larger(times_down(ratio_over(ratio_plus(1, eps), 2), plan.degree),
                                    plan.degree / 2 + 1);
    plan.phases =
        plan.cap ? plan.degree - (uint32_t)smaller(plan.cap, plan.degree) : plan.degree / 2;
    plan.searches = searches_per_phase(v, plan.degree, copies);
    plan.search = token_search_plan(v, plan.degree, ratio_value(eps));
    return plan;
}

static uint64_t plan_rounds(const cleave_vertex *v, const split_plan *plan) {
    return cleave_multiply(v, cleave_multiply(v, plan->phases, plan->searches),
                           plan->search.rounds);
}

uint64_t split_rounds(const cleave_vertex *v, const split_job *job) {
    split_plan plan = plan_split(v, job);
    return plan_rounds(v, &plan);
}

/* ---- Low degrees: lem:smallbalance ---- */

/* The paper's t is cap + k, with k falling from `phases` to 1. A vertex sleeps until a token comes,
 * or until the phase in which it is a source. */
static void lower_to_cap(sides *s, const split_plan *plan) {
    cleave_vertex *v = s->v;
    schedule searches =
        schedule_from_now(v, plan->search.rounds, cleave_multiply(v, plan->phases, plan->searches));
    token_search *search = NULL;
    uint32_t cap = s->cap;
    for (uint64_t next = 0;; next++) {
        uint64_t excess = smaller(sides_excess(s), plan->phases);
        next = schedule_doze(v, &searches, larger(next, (plan->phases - excess) * plan->searches));
        if (next == searches.count) break;
        if (!search) search = token_search_create(s, &plan->search);
        s->cap = cap + (plan->phases - 1 - (uint32_t)(next / plan->searches));
        token_search_run(search, schedule_slot_start(&searches, next));
        s->cap = cap;
    }
    if (sides_excess(s))
        cleave_shortfall(v, "the budget of searches ran out with %u edges over its cap",
                         sides_excess(s));
}

/* ---- High degrees: lem:largedegree ---- */

typedef struct {
    const split_plan *plan;
    uint32_t copies;
    uint32_t spare; /* What the vertex's cap leaves once each copy has just over half its degree. */
} copy_job;

static void split_copy(cleave_vertex *copy, const void *context, uint64_t *side) {
    const copy_job *job = context;
    uint32_t share = (job->spare + cleave_group(copy)) / job->copies;
    uint32_t cap = job->plan->cap ? job->plan->cap : cleave_degree(copy) / 2 + 1 + share;
    sides s = sides_open(copy, side, CAP_BOTH_SIDES, cap);
    lower_to_cap(&s, job->plan);
}

static void split_copies(cleave_vertex *v, const split_job *job, const split_plan *plan,
                         uint64_t *side) {
    uint32_t degree = cleave_degree(v), *groups = port_groups(v);
    copy_job copy = {plan, (uint32_t)divide_up(degree, plan->degree)};
    uint32_t needed = degree / plan->degree * (plan->degree / 2 + 1) +
                      (degree % plan->degree ? degree % plan->degree / 2 + 1 : 0);
    if (!plan->cap)
        copy.spare = (uint32_t)times_up(ratio_over(ratio_plus(1, job->eps), 2), degree) - needed;
    for (uint32_t port = 0; port < degree; port++) groups[port] = port / plan->degree;
    if (copy.copies > 1) cleave_count(v, "copy_nodes", copy.copies);
    cleave_partition(v, groups, split_copy, &copy, side);
}

/* A fixed mix of the edge's ID. Both ends compute it, and no seed goes into it. */
static uint64_t first_side(const cleave_vertex *v, uint32_t port, uint64_t salt) {
    uint64_t x = edge_id(v, port) + (salt + 1) * 0x9e3779b97f4a7c15;
    for (int i = 0; i < 3; i++) x = (x ^ x >> 31) * 0xd6e8feb86659fd93;
    return x >> 63;
}

void split_deterministic(cleave_vertex *v, const split_job *job, uint64_t *side) {
    split_plan plan = plan_split(v, job);
    uint64_t end = cleave_add(v, cleave_round(v), plan_rounds(v, &plan));
    bool worst = strcmp(cleave_setting(v, "start", "hash"), "worst") == 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        side[port] = worst ? 0 : first_side(v, port, job->salt);
    if (cleave_degree(v) > 0) {
        cleave_count(v, "splits", 1);
        split_copies(v, job, &plan, side);
    }
    cleave_sleep_until(v, end);
}

void program_split_deterministic(cleave_vertex *v) {
    const cleave_globals *known = cleave_known(v);
    split_job job = {.max_degree = known->max_degree, .eps = known->eps};
    if (known->paper_constants)
        job.cap = (uint32_t)times_down(ratio_over(ratio_plus(1, job.eps), 2), job.max_degree);
    uint64_t *side = port_values(v, 0);
    cleave_phase(v, "split");
    split_deterministic(v, &job, side);
    output_ports(v, side);
}
