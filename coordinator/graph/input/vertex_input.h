/* Reads the file of --vertex-input: a table with a row for each vertex that has an input. A table
 * of vertex values from an earlier run is such a file. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"
#include "text/word_list.h"

/* Fills g->inputs, which graph_free frees even after a failure. `column` is NULL, or the name or
 * the number of the column that has the inputs. */
bool vertex_input_read(const char *path, const char *column, graph *g, error *err);
/* The same for the file of --ids. */
bool vertex_input_read_ids(const char *path, graph *g, error *err);

/* The values of a list such as 0,1,1. In a value, \x2c stands for a comma. */
word_list vertex_input_split(const char *list);
/* Gives vertex v the value at `choices[v]`, or at v if that is NULL. Messages call them `name`. */
void vertex_input_assign(graph *g, const char *name, const word_list *values,
                         const uint32_t *choices);
/* Takes a list with a value for each vertex, in order. */
bool vertex_input_take_list(const char *option, const char *list, graph *g, error *err);
