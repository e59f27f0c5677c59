/* The built-in methods as vertex programs, by name. */
#pragma once

#include "cleave.h"

/* `wanted` is PROBLEM/METHOD. Gives NULL if there is no such program. A process runs only one. */
cleave_program *built_in_find(const char *wanted);
