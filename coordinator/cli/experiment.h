/* One run from its request to its verdict, as `run` and `sweep` share it. */
#pragma once

#include "cli/request.h"
#include "report/outcome.h"

/* Checks all that does not need the graph. The operands are the problem and then graphs. */
bool experiment_prepare(request *r, error *err);

/* Whether the request reads or writes this file already. */
bool experiment_uses_file(const request *r, const char *path);

bool experiment_check_faults(request r, const char *rate, const graph *g, error *err);
bool experiment_check_ids(request r, const graph *g, error *err);

/* Fills `o`, whose graph is set. `rate` stands for {rate} in the faults, and may be NULL. */
void experiment_run(request *r, const char *rate, outcome *o);
void experiment_free(request *r, outcome *o);
