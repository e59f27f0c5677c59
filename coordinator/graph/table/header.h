/* Decides whether the top row of a table is a title, the header or an edge. An edge is like the
 * rows below it. A header has their width but not their content, and a title has neither. */
#pragma once

#include "graph/table/table.h"

/* Moves the source past the titles and the header. */
void table_find_header(table *t, const reading *r);
