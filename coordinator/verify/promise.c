/* What the method of a task promises. The verifiers ask this, so it lies below the catalog. */
#include "catalog/problem.h"

static const method *promising_method(const task *t) {
    return t->parallel_edges ? t->method : t->asked;
}

const char *problem_guarantee(const task *t) {
    const method *m = promising_method(t);
    if (t->parallel_edges && m->parallel_guarantee) return m->parallel_guarantee;
    return t->paper_constants && m->paper_guarantee ? m->paper_guarantee : m->guarantee;
}

uint64_t problem_bound(const graph *g, const task *t, uint32_t degree) {
    const method *m = promising_method(t);
    return (t->paper_constants && m->paper_bound ? m->paper_bound : m->bound)(g, t, degree);
}
