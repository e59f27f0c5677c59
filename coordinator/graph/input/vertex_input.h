/* Reads the file of --vertex-input: a table with a row for each vertex that has an input. A table
 * of vertex values from an earlier run is such a file. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* Fills g->inputs, which graph_free frees even after a failure. `column` is NULL, or the name or
 * the number of the column that has the inputs. */
bool vertex_input_read(const char *path, const char *column, graph *g, error *err);
/* The same for the file of --ids. */
bool vertex_input_read_ids(const char *path, graph *g, error *err);
