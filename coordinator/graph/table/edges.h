/* Reads the rows of a table whose layout is settled. A row is an edge or a lone vertex. */
#pragma once

#include "graph/table/table.h"

bool table_read_edges(const table *t, const reading *r);
