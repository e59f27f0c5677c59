/* What the user should know about a guarantee on this graph. Each writes the verdict's note, or
 * leaves it empty. */
#pragma once

#include "catalog/problem.h"

caveat caveat_sinkless, caveat_balanced; /* Vertices of low degree are promised nothing. */
caveat caveat_upper_bound;               /* No vertex has more edges than its bound allows. */
caveat caveat_stars;                     /* The arboricity is too small for the theorem. */
caveat caveat_no_splits;                 /* The paper's constants leave out the recursion. */
