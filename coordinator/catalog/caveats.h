/* What the user should know about a guarantee on this graph. Each writes the verdict's note, or
 * leaves it empty. */
#pragma once

#include "verify/task.h"
#include "verify/verdict.h"

typedef void caveat(const task *t, verdict *v);
typedef void run_caveat(const task *t, uint64_t local_rounds, verdict *v);

caveat caveat_sinkless, caveat_balanced; /* Vertices of low degree are promised nothing. */
caveat caveat_upper_bound;               /* No vertex has more edges than its bound allows. */
caveat caveat_stars;                     /* The arboricity is too small for the theorem. */
run_caveat caveat_no_splits;             /* The paper's constants leave out the recursion. */
run_caveat caveat_slow_kempe;            /* One more colour would save most of the rounds. */

/* What the bound (1+8ε)a needs and this task lacks, or NULL. */
const char *stars_unmet_condition(const graph *g, const task *t);
