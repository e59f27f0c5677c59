/* What the user asked for: a problem, a method, and the parameters of its guarantee. */
#pragma once

#include "graph/graph.h"

enum { TASK_MAX_SETTINGS = 32 };

typedef struct {
    const char *key, *value;
} setting;

typedef struct task task;
/* The bound at a vertex of this degree. A bound on the whole answer ignores the degree. */
typedef uint64_t bound_function(const graph *g, const task *t, uint32_t degree);

struct task {
    const char *program;           /* The path or the command of a user's own program, or NULL. */
    bool exec;                     /* The program is a shell command, from --exec. */
    const char *check;             /* The command of --check, or NULL. */
    const struct problem *problem; /* NULL when nothing checks that program's output. */
    const struct method *asked, *method; /* They differ if the one asked for chooses another. */
    bound_function *bound;               /* What the method promises on this graph, or NULL. */
    uint64_t eps_e9;                     /* ε in billionths, so that bounds are exact. */
    uint64_t seed;
    bool paper_constants;
    bool judges_survivors;    /* The verifier leaves faulty vertices and their edges out. */
    bool lossy;               /* There are faults that the algorithm sees. */
    bool parallel_edges;      /* The graph has some. */
    bool arboricity_unknown;  /* No vertex is told `arboricity`. It serves only the bound. */
    bool arboricity_computed; /* The user gave no number, so it is `density`. */
    uint32_t arboricity;      /* Given, or else `density`. Both are 0 where they are of no use. */
    uint32_t density;         /* See graph_density. */
    uint32_t id_limit;        /* As in cleave_globals. It is set before a run. */
    setting settings[TASK_MAX_SETTINGS];
    size_t setting_count;
};

double task_eps(const task *t);
/* The value of --set KEY=VALUE as text, or NULL. */
const char *task_setting(const task *t, const char *key);
/* The value of --set KEY=VALUE, or `fallback`. */
uint64_t task_number(const task *t, const char *key, uint64_t fallback);
