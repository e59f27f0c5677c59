/* Chooses the two columns that hold the ends of an edge. They are those that --columns or the
 * header names. Or else they are the first two, unless the profile speaks for another pair. */
#pragma once

#include "graph/table/profile.h"

bool table_parse_columns(table *t, const reading *r);
bool table_take_named_ends(table *t, const reading *r);
bool table_guess_ends(table *t, const reading *r, const table_profile *p);
