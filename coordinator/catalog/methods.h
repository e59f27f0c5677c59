/* The methods, and what each promises. proto/method_list.h has their rows. */
#pragma once

#include "catalog/caveats.h"
#include "catalog/schedules.h"
#include "verify/verifiers.h"

/* Whether the paper's theorem covers this graph. If not, it says what would. */
typedef bool precondition(const graph *g, const task *t, error *err);

typedef struct method {
    const char *problem, *name;
    const char *guarantee;
    bound_function *bound;       /* NULL if the guarantee has no number. */
    const char *keys;            /* For --set: KEY for a number, KEY=WORD|WORD, or KEY=LABEL. */
    const char *paper_guarantee; /* This and the next two are for --constants paper, or NULL. */
    bound_function *paper_bound;
    precondition *paper_needs;
    schedule_function *paper_schedule; /* NULL if it always fits the clock. */
    verifier *verify;                  /* Replaces the problem's verifier, unless it is NULL. */
    caveat *caveat;                    /* About the guarantee, whoever made the answer, or NULL. */
    run_caveat *run_caveat;            /* About how the built-in program got its answer, or NULL. */
    bool allows_zero_eps;              /* ε may be 0, with practical constants. */
    bool needs_known_arboricity;       /* It cannot run with --arboricity unknown. */
    /* Gives the name of the method to run in place of this one. May be NULL. */
    const char *(*choose)(const graph *g, const task *t);
    const char *parallel_guarantee; /* If `guarantee` does not hold with parallel edges. */
    /* Gives the guarantee if a setting changes it, and otherwise NULL. May be NULL. */
    const char *(*restate)(const task *t);
    bool anonymous;       /* It runs under --ids none. */
    bool needs_dense_ids; /* The IDs have to be 0 to n - 1. */
    bool needs_simple_graph;
} method;

/* A NULL name ends the list. */
extern const method method_table[];
