/* Finds a header behind a comment mark, as in "# source, target, weight". It has a name for each
 * column, and it names the ends or a column that an option asks for. */
#pragma once

#include "graph/table/table.h"

/* Takes a comment at the front of `in` for the header of the last row read, and moves past it. It
 * has to name the ends or the column `wanted`, unless `any` is set. */
bool table_take_comment(table *t, source *in, const char *wanted, bool any);
