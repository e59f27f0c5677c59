/* The problems: the shape of an answer, and its verifier. */
#pragma once

#include "catalog/methods.h"

typedef struct problem {
    const char *name;
    answer_shape shape;
    const char *measure; /* What `bound` and `achieved` count. */
    verifier *verify;
    bool needs_arboricity;
    bool checked_only;     /* No built-in program solves it. */
    bool any_values;       /* They need not be whole numbers. */
    bool allows_undecided; /* Its verifier judges a missing value itself. */
    bool among_survivors;  /* No faulty vertex counts, whatever --judge says. */
    precondition *needs;   /* What it requires of the graph and the settings, or NULL. */
} problem;

/* Those that are only checked come last, and a NULL name ends the list. */
extern const problem problems[];
