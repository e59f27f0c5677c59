/* Seeded graphs from a description such as "regular:n=1000,d=8,seed=1". */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* Whether the text starts with a family and a colon, or is NAME:KEY=VALUE with no slash. */
bool generate_recognises(const char *description);
/* `seed` is used if the description has no seed. On failure there is nothing to free. */
bool generate_graph(const char *description, uint64_t seed, graph *g, error *err);
