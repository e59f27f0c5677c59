/* The graphs, inputs, IDs and seeds of a hunt, from its command line. */
#pragma once

#include "cli/request.h"
#include "hunt/cases.h"

/* The request has been prepared. `space` starts as zeros, and has to be freed even on failure. Of
 * several graphs, those that the method cannot take are left out with a warning, and counted. */
bool hunt_space_read(const request *r, case_space *space, size_t *left_out, error *err);
