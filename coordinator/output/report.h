/* The JSON report of a run. docs/cli.md lists its fields. */
#pragma once

#include <jansson.h>

#include "output/outcome.h"

void report_set_number(json_t *object, const char *name, uint64_t value);
/* Gives null for no text. */
json_t *report_string(const char *text);

json_t *report_graph(const graph *g);
json_t *report_outcome(const outcome *o);

/* Writes and releases the value. With `path` NULL it goes to standard output. */
bool report_write(const char *path, json_t *value, error *err);
