#include "catalog/catalog.h"

#include "graph/density.h"

const method *problem_next_method(const problem *p, const method *m) {
    for (m = m ? m + 1 : method_table; m->name; m++)
        if (strcmp(m->problem, p->name) == 0) return m;
    return NULL;
}

static bool choose_method(task *t, const char *name, error *err) {
    for (t->method = NULL; (t->method = problem_next_method(t->problem, t->method));)
        if (!name || strcmp(t->method->name, name) == 0) return true;
    error_set(err, "%s has no method %s. Its methods are:", t->problem->name,
              text_quote(text_view(name ? name : "")).text);
    for (const method *m = NULL; (m = problem_next_method(t->problem, m));)
        error_append(err, " %s", m->name);
    return false;
}

bool problem_choose(task *t, const char *name, const char *method_name, error *err) {
    for (t->problem = problems; t->problem->name; t->problem++) {
        if (strcmp(t->problem->name, name) != 0) continue;
        bool found = choose_method(t, method_name, err);
        t->asked = t->method;
        return found;
    }
    error_set(err, "there is no problem %s. The problems are:", text_quote(text_view(name)).text);
    for (const problem *p = problems; p->name; p++)
        error_append(err, "%s %s",
                     p->checked_only && !p[-1].checked_only ? ". These can only be checked:" : "",
                     p->name);
    return false;
}

static const method *promising_method(const task *t) {
    return t->parallel_edges || t->arboricity_unknown ? t->method : t->asked;
}

const char *problem_guarantee(const task *t) {
    const method *m = promising_method(t);
    const char *restated = m->restate ? m->restate(t) : NULL;
    if (restated) return restated;
    if (t->parallel_edges && m->parallel_guarantee) return m->parallel_guarantee;
    return t->paper_constants && m->paper_guarantee ? m->paper_guarantee : m->guarantee;
}

static bool list_methods_for_zero_eps(error *err) {
    const char *separator = ": ";
    error_append(err, ". It works with practical constants for");
    for (const problem *p = problems; p->name; p++) {
        bool named = false;
        for (const method *m = NULL; (m = problem_next_method(p, m));) {
            if (!m->allows_zero_eps) continue;
            if (!named) error_append(err, "%s%s (", separator, p->name);
            error_append(err, "%s%s", named ? ", " : "", m->name);
            named = true;
            separator = ", ";
        }
        if (named) error_append(err, ")");
    }
    return false;
}

/* A user's program may call any subroutine, and most of those divide by ε. */
static bool check_eps(const task *t, error *err) {
    if (t->eps_e9 > 0) return true;
    if (t->program)
        error_set(err, "--eps 0 is not for a program of your own");
    else if (!t->asked->allows_zero_eps)
        error_set(err, "--eps 0 is not for %s --method %s", t->problem->name, t->asked->name);
    else if (t->paper_constants)
        error_set(err, "--eps 0 is not for --constants paper");
    else
        return true;
    return list_methods_for_zero_eps(err);
}

/* A user's program may run any method, whatever its result is verified as. */
static bool check_unknown_arboricity(const task *t, error *err) {
    if (!t->arboricity_unknown || t->program || !t->problem->needs_arboricity) return true;
    if (t->asked->needs_known_arboricity)
        return error_set(err,
                         "--arboricity unknown is not for %s --method %s: its vertices compute the "
                         "number of forests from a. Use --method peel",
                         t->problem->name, t->asked->name);
    if (t->eps_e9 == 0)
        return error_set(err, "--arboricity unknown is not for --eps 0: the vertices can estimate "
                              "a only up to a factor above 1");
    return !t->paper_constants ||
           error_set(err, "--arboricity unknown is not for --constants paper: the paper's vertices "
                          "know a");
}

bool problem_check_parameters(const task *t, error *err) {
    return check_unknown_arboricity(t, err) && check_eps(t, err);
}

static bool settle_arboricity(const graph *g, task *t, error *err) {
    bool needed = t->program || t->problem->needs_arboricity;
    t->density = needed ? graph_density(g) : 0;
    t->arboricity_computed = needed && !t->arboricity;
    if (!t->arboricity || !needed) t->arboricity = t->density;
    return t->arboricity >= t->density ||
           error_set(err,
                     "--arboricity %u is too small: every orientation of this graph has an "
                     "out-degree of %u or more. Pass %u or more, or leave the option out",
                     t->arboricity, t->density, t->density);
}

bool problem_settle(const graph *g, task *t, error *err) {
    t->parallel_edges = g->multiplicity > 1;
    if (!settle_arboricity(g, t, err)) return false;
    if (!t->problem) return true;
    if (t->problem->needs && !t->problem->needs(g, t, err)) return false;
    if (t->method->choose) choose_method(t, t->method->choose(g, t), err);
    const method *m = promising_method(t);
    t->bound = t->paper_constants && m->paper_bound ? m->paper_bound : m->bound;
    return !t->paper_constants || !t->method->paper_needs || g->edge_count == 0 ||
           t->method->paper_needs(g, t, err);
}

static bool takes_parallel_edges(const problem *p) {
    for (const method *m = NULL; (m = problem_next_method(p, m));)
        if (!m->needs_simple_graph) return !p->checked_only;
    return false;
}

static bool refuse_parallel_edges(const task *t, error *err) {
    error_set(err,
              "%s --method %s cannot handle parallel edges. Leave out --keep-repeats, or choose "
              "one that can:",
              t->problem->name, t->asked->name);
    for (const method *m = NULL; (m = problem_next_method(t->problem, m));)
        if (!m->needs_simple_graph) error_append(err, " --method %s", m->name);
    for (const problem *p = problems; p->name && !takes_parallel_edges(t->problem); p++)
        if (takes_parallel_edges(p)) error_append(err, " %s", p->name);
    return false;
}

/* An edge's ID holds the IDs of its two ends and its number among parallel edges, in 63 bits. In a
 * simple graph those always suffice. */
static bool fits_edge_ids(const graph *g, const task *t, error *err) {
    uint64_t ids = t->id_limit, most = (UINT64_C(1) << 63) / (ids ? ids * ids : 1);
    if (most == 0) most = 1;
    return g->multiplicity <= most ||
           error_set(err,
                     "two vertices have %s edges between them, and with %s%s%s the limit is %s",
                     text_count(g->multiplicity).text, ids > g->vertex_count ? "IDs below " : "",
                     text_count(ids).text, ids > g->vertex_count ? "" : " vertices",
                     text_count(most).text);
}

static bool fits_ids(const graph *g, const task *t, error *err) {
    return t->program || !t->method->needs_dense_ids || t->id_limit == g->vertex_count ||
           error_set(err, "%s needs the IDs 0 to n - 1, and --ids has larger ones",
                     t->problem->name);
}

bool problem_admits(const graph *g, task *t, error *err) {
    if (!fits_edge_ids(g, t, err) || !fits_ids(g, t, err) || !problem_settle(g, t, err))
        return false;
    return g->multiplicity == 1 || t->program || !t->method->needs_simple_graph ||
           refuse_parallel_edges(t, err);
}

bool problem_fits_clock(const graph *g, const task *t, error *err) {
    if (t->program || !t->paper_constants || !t->method->paper_schedule) return true;
    double rounds = t->method->paper_schedule(g, t);
    return rounds < 0x1p63 ||
           error_set(err,
                     "with the paper's constants the schedule on this graph has %.1e rounds, and "
                     "the clock ends at 2⁶³ = 9.2e+18. Use --constants practical",
                     rounds);
}

/* Tells whether every value is a whole number or undecided. */
static bool blame_other_kinds(const answer *a, verdict *v) {
    bool whole = true;
    for (uint32_t i = 0; i < a->notes.count; i++) {
        if (a->notes.kinds[i] == VALUE_WHOLE) continue;
        whole = false;
        (a->shape == SHAPE_VERTEX_VALUES ? verdict_blame_vertex : verdict_blame_edge)(
            v, i, DAMAGE_WRONG, "its value %s is not a whole number from 0",
            value_name(answer_value(a, i)).text);
    }
    return whole;
}

void problem_verify(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    if (!t->problem) return;
    for (uint32_t i = 0; i < answer_size(g, a) && !t->problem->allows_undecided; i++) {
        if (a->values[i] != ANSWER_UNDECIDED) continue;
        if (a->shape == SHAPE_VERTEX_VALUES)
            verdict_blame_vertex(v, i, DAMAGE_UNDECIDED, "it has no value");
        else
            verdict_blame_edge(v, i, DAMAGE_UNDECIDED, "it has no value");
    }
    v->checked = true;
    v->has_bound = t->bound != NULL;
    if (v->has_bound) v->bound = t->bound(g, t, g->max_degree);
    if (t->method->caveat) t->method->caveat(t, v);
    v->damage_unknown = !t->problem->any_values && !blame_other_kinds(a, v);
    if (v->damage_unknown) return;
    v->has_achieved = true;
    (t->method->verify ? t->method->verify : t->problem->verify)(t, a, v);
}
