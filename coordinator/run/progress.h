/* The line that tells how far a run has come. */
#pragma once

#include "run/parts.h"

phrase progress_describe(const run_parts *r, double seconds);
