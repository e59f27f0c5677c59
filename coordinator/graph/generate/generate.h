/* Seeded graphs from a description such as "regular:n=1000,d=8,seed=1". */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* Whether it starts with a family and a colon, or has the form NAME:KEY=VALUE and no slash. */
bool generate_recognises(const char *description);
/* `seed` counts where the description has none. On failure there is nothing to free. */
bool generate_graph(const char *description, uint64_t seed, graph *g, error *err);
