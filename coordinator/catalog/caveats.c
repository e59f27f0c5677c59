#include "catalog/caveats.h"

#include <inttypes.h>
#include <math.h>

enum { SLOW_KEMPE_ROUNDS = 1000 };

/* Counts the vertices whose degree is below `least`, where the guarantee begins. */
static void note_low_degrees(verdict *v, uint64_t least, const char *reason) {
    const graph *g = v->graph;
    uint32_t count = 0;
    for (uint32_t u = 0; u < g->vertex_count; u++) count += graph_degree(g, u) < least;
    v->nothing_promised = g->max_degree < least;
    if (v->nothing_promised)
        error_set(&v->note, "nothing was promised: %s below degree %s, and Δ is %s", reason,
                  text_count(least).text, text_count(g->max_degree).text);
    else if (count)
        error_set(&v->note, "nothing was promised for %s of the %s vertices: %s below degree %s",
                  text_count(count).text, text_count(g->vertex_count).text, reason,
                  text_count(least).text);
}

void caveat_sinkless(const task *t, verdict *v) {
    (void)t;
    note_low_degrees(v, 3, "a vertex may be a sink");
}

/* The bound grows with the degree, so bisection finds the least degree at which it is not 0. */
void caveat_balanced(const task *t, verdict *v) {
    uint32_t without = 0, with = INT32_MAX;
    if (t->bound(v->graph, t, with) == 0) {
        v->nothing_promised = true;
        error_set(&v->note, "nothing was promised: for this ε the bound is 0 at every degree. It "
                            "needs ε < 1/6");
        return;
    }
    while (with - without > 1) {
        uint32_t middle = without + (with - without) / 2;
        *(t->bound(v->graph, t, middle) ? &with : &without) = middle;
    }
    note_low_degrees(v, with, "the bound is 0");
}

void caveat_upper_bound(const task *t, verdict *v) {
    const graph *g = v->graph;
    v->nothing_promised = t->bound(g, t, g->max_degree) >= g->max_degree;
    if (v->nothing_promised)
        error_set(&v->note, "nothing was promised: no vertex has more edges than its bound allows");
}

/* An edge has about 2εa primary forests to choose from, and a vertex about a edges to place. */
const char *stars_unmet_condition(const graph *g, const task *t) {
    double eps = task_eps(t), a = t->arboricity;
    if (t->paper_constants && eps * eps * a < fmax(3, log(g->vertex_count)))
        return "ε²a ≥ max(3, ln n)";
    if (eps * a < fmax(3, log(a))) return "εa ≥ max(3, ln a)";
    return NULL;
}

void caveat_stars(const task *t, verdict *v) {
    const char *unmet = stars_unmet_condition(v->graph, t);
    if (unmet) error_set(&v->note, "the bound (1+8ε)a does not apply: it needs %s", unmet);
}

/* The paper's constants call for a split only above Δ = 10⁷, where it overflows the clock. */
void caveat_no_splits(const task *t, uint64_t local_rounds, verdict *v) {
    (void)local_rounds;
    if (t->paper_constants && task_number(t, "depth", 0) == 0)
        error_set(&v->note,
                  "this run was Panconesi–Rizzi alone: the paper's constants cannot complete a "
                  "split at any Δ. The splits run with --constants practical");
}

/* It suggests one colour more than the run used. Under faults the palette may not be the cause. */
void caveat_slow_kempe(const task *t, uint64_t local_rounds, verdict *v) {
    if (local_rounds <= SLOW_KEMPE_ROUNDS || task_number(t, "spare", 0) > 0) return;
    if (t->lossy || !verdict_holds(v)) return;
    error_set(&v->note,
              "this run was slow because few colours were free: --set spare=%" PRIu64
              " allows one colour more, and usually takes far fewer rounds",
              v->achieved + 1 - v->graph->max_degree);
}
