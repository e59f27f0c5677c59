/* The weights of a table: in a column, or among attributes as networkx writes them, such as
 * `a b {'weight': 3}`. */
#pragma once

#include "graph/table/profile.h"

bool table_find_weights(table *t, const reading *r, const table_profile *p);
/* Weighs the edge of the last row read. */
bool table_take_weight(const table *t, const reading *r);
