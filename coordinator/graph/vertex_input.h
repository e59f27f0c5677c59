/* Reads the file of --vertex-input: a row for each vertex that has an input, with its label and the
 * value. A table of vertex values from an earlier run is such a file. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* Fills g->inputs, which graph_free frees even after a failure. */
bool vertex_input_read(const char *path, graph *g, error *err);
