/* Tells from the profile whether a table is something other than a list of edges. A certain case is
 * refused. One that could still be edges is read as that, with a warning. */
#pragma once

#include "graph/table/profile.h"

bool table_check_shape(table *t, const reading *r, const table_profile *p);
