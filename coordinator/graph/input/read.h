/* Reads a graph from a file or from standard input ("-"), or generates it ("cycle:n=9"). */
#pragma once

#include "graph/formats/reading.h"

/* On failure there is nothing to free. */
bool graph_read(const char *path, const read_options *options, graph *g, error *err);
bool graph_read_source(source *in, const read_options *options, graph *g);
