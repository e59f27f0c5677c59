/* Finds what separates the columns of a table. */
#pragma once

#include "graph/table/table.h"

/* Chooses among `candidates`, in which ' ' may come last. */
bool table_find_delimiter(table *t, const reading *r, const char *candidates);
const char *table_delimiter_name(char delimiter);
