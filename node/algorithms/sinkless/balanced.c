/* Orientations with many edges in each direction (Lemma A.10, which is for regular graphs).
 *
 * A copy-node of four edges gets an outgoing one from a sinkless orientation. If it has no incoming
 * edge then, three of its edges are still undecided, and a second, reversed run gives it one. Each
 * copy-node starts the second run as soon as it has finished the first.
 *
 * Guarantees: in- and out-degree at least ⌊d/4⌋, or ⌊(1/6 - ε)d⌋ for the randomised method.
 * Rounds: O(log N) in a component of N copy-nodes that random marking, if used, left unserved. */
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"
#include "sinkless/sinkless.h"
#include "sinkless/staggered.h"

enum { COPY_DEGREE = 4 };

static void reverse(const cleave_vertex *v, uint64_t *direction) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (direction[port] != CLEAVE_UNDECIDED) direction[port] = !direction[port];
}

static void serve_source(cleave_vertex *copy, const void *is_source, uint64_t *direction) {
    reverse(copy, direction);
    sinkless(copy, *(const bool *)is_source, COPY_DEGREE - 1, direction);
    reverse(copy, direction);
}

static void balance_copy(cleave_vertex *copy, const void *vertex_is_needy, uint64_t *direction) {
    bool needy = *(const bool *)vertex_is_needy && cleave_degree(copy) == COPY_DEGREE;
    cleave_phase(copy, "sinkless pass");
    sinkless(copy, needy, COPY_DEGREE, direction);
    bool source = needy && count_ports(copy, direction, INCOMING) == 0;
    if (source) cleave_count(copy, "reversed_pass", 1);
    cleave_phase(copy, "sourceless pass");
    staggered_run(copy, serve_source, &source, direction);
    publish_directions(copy, direction);
}

static void balance(cleave_vertex *v, halting halt, bool needy, uint64_t *direction) {
    uint32_t *groups = copy_groups(v, direction, needy ? COPY_DEGREE : UINT32_MAX);
    uint64_t end = cleave_round(v) + sinkless_rounds(v, COPY_DEGREE) +
                   staggered_rounds(sinkless_rounds(v, COPY_DEGREE - 1));
    cleave_partition(v, groups, balance_copy, &needy, direction);
    finish_orientation(v, halt, end, direction);
}

void balanced_deterministic(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    balance(v, halt, true, outgoing);
}

/* 1/k - ε, or 0. */
static cleave_ratio just_under(uint64_t k, cleave_ratio eps) {
    return (cleave_ratio){eps.denominator - smaller(eps.denominator, k * eps.numerator),
                          k * eps.denominator};
}

/* A bad vertex has 2d/3 unmarked edges, which make ⌊d/6⌋ copy-nodes. */
void balanced_randomized(cleave_vertex *v, halting halt, uint64_t *outgoing) {
    cleave_ratio eps = cleave_known(v)->eps;
    uint32_t needs = (uint32_t)times_down(just_under(6, eps), cleave_degree(v));
    marking plan = {just_under(3, eps), cleave_degree(v) / 3, needs, needs};
    fill_ports(v, outgoing, CLEAVE_UNDECIDED);
    cleave_phase(v, "marks");
    balance(v, halt, mark_edges(v, &plan, outgoing), outgoing);
}
