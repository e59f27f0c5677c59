/* The problems, their methods, and what each promises. Nothing here is shared with the
 * algorithms. */
#pragma once

#include "verify/answer.h"
#include "verify/task.h"
#include "verify/verdict.h"

/* The bound at a vertex of this degree. A bound on the whole answer ignores the degree. */
typedef uint64_t bound_function(const graph *g, const task *t, uint32_t degree);
/* Whether the paper's theorem covers this graph. If not, it says what would. */
typedef bool precondition(const graph *g, const task *t, error *err);
/* The LOCAL rounds of the paper's schedule, but for a few. */
typedef double schedule_function(const graph *g, const task *t);
/* Passes over undecided values, which are blamed already. */
typedef void verifier(const task *t, answer *a, verdict *v);
/* See caveats.h. */
typedef void caveat(const task *t, verdict *v);

typedef struct method {
    const char *name;
    const char *guarantee;
    bound_function *bound;       /* NULL if the guarantee has no number. */
    const char *keys;            /* For --set: KEY for a number, KEY=WORD|WORD, or KEY=LABEL. */
    const char *paper_guarantee; /* This and the next two are for --constants paper, or NULL. */
    bound_function *paper_bound;
    precondition *paper_needs;
    schedule_function *paper_schedule; /* NULL if it always fits the clock. */
    verifier *verify;                  /* In place of the problem's, or NULL. */
    caveat *caveat;                    /* About the guarantee, whoever made the answer, or NULL. */
    caveat *run_caveat;                /* About how the built-in program got its answer, or NULL. */
    bool allows_zero_eps;              /* With practical constants. */
    /* Gives the name of the method to run in place of this one. May be NULL. */
    const char *(*choose)(const graph *g, const task *t);
    bool parallel_edges;            /* Its program works on a graph that has them. */
    const char *parallel_guarantee; /* For such a graph, if `guarantee` does not hold there. */
} method;

enum { MAX_METHODS = 6 };

typedef struct problem {
    const char *name;
    answer_shape shape;
    const char *measure; /* What `bound` and `achieved` count. */
    verifier *verify;
    method methods[MAX_METHODS + 1]; /* The first is the default. A NULL name ends the list. */
    bool needs_arboricity;
    bool checked_only;     /* No built-in program solves it. */
    bool any_values;       /* They need not be whole numbers. */
    bool allows_undecided; /* Its verifier judges a missing value itself. */
    precondition *needs;   /* Of the graph and the settings, or NULL. */
} problem;

/* A NULL name ends the list. */
extern const problem problems[];
/* Those for programs of the user's own, which cleave only checks. A NULL name ends this list too.
 */
extern const problem checked_problems[];

/* Sets the task's problem and method. `method_name` may be NULL. */
bool problem_choose(task *t, const char *name, const char *method_name, error *err);
/* These two are those of the method that was asked for, even if it chooses another to run. On a
 * graph with parallel edges they are those of the chosen one. */
const char *problem_guarantee(const task *t);
uint64_t problem_bound(const graph *g, const task *t, uint32_t degree);

/* Refuses ε = 0, unless the method allows it. */
bool problem_check_eps(const task *t, error *err);
/* Derives what the task leaves open, and checks that the method can promise anything here. */
bool problem_settle(const graph *g, task *t, error *err);
/* The same before a run, which also needs a program that can handle the graph. */
bool problem_admits(const graph *g, task *t, error *err);
/* Checks that a built-in method's schedule ends before the clock does. */
bool problem_fits_clock(const graph *g, const task *t, error *err);
/* Judges the answer. Colours and parts are left numbered from 0 without gaps. */
void problem_verify(const task *t, answer *a, verdict *v);
