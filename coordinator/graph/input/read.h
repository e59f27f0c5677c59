/* Reads a graph from a file or from standard input ("-"), or generates it ("cycle:n=9"). */
#pragma once

#include "graph/formats/reading.h"

/* On failure there is nothing to free. */
bool graph_read(const char *path, const read_options *options, graph *g, error *err);
bool graph_read_source(source *in, const read_options *options, graph *g);

/* Takes over a graph. `number` is what --graph would need for it, or 0 if it needs none. */
typedef void graph_taker(void *context, graph g, uint32_t number);
/* Reads every graph of the file, unless the options choose one. */
bool graph_read_all(const char *path, const read_options *options, graph_taker *take, void *context,
                    error *err);
