/* Labels in a SPEC. A backslash keeps a comma, a dash or a plus in a label, and \xHH is any byte.
 */
#pragma once

#include <stdio.h>

#include "graph/graph.h"
#include "support/error.h"

bool spec_find_vertex(const graph *g, bytes text, uint32_t *vertex, error *err);
/* For A-B. Of parallel edges it finds the first. */
bool spec_find_edge(const graph *g, bytes text, uint32_t *edge, error *err);
/* For A+B+C. The caller frees `*vertices`, which are ascending, even on failure. */
bool spec_find_vertices(const graph *g, bytes text, uint32_t **vertices, size_t *count, error *err);
void spec_write_label(FILE *out, const char *label);
