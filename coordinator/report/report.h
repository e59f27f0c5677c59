/* The JSON report of a run. docs/cli.md lists its fields. */
#pragma once

#include <jansson.h>

#include "report/outcome.h"
#include "verify/json_values.h"

json_t *report_graph(const graph *g);
json_t *report_outcome(const outcome *o);

/* Writes and releases the value. With `path` NULL it goes to standard output. */
bool report_write(const char *path, json_t *value, error *err);
