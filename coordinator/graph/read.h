/* Reads a graph from a file or from standard input ("-"), or generates it ("cycle:n=9"). */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* `format` is the value of --format, or NULL. On failure there is nothing to free. */
bool graph_read(const char *path, const char *format, graph *g, error *err);
