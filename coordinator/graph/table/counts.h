/* Recognises a first row that counts the vertices and edges, as "n m" or "n n m". */
#pragma once

#include "graph/table/table.h"

bool table_skip_counts(table *t, const reading *r);
