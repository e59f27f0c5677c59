/* The programs of cleave-node, by name. */
#pragma once

#include "cleave.h"

/* `name` is PROBLEM/METHOD. Gives NULL if there is no such program. A process runs only one. */
cleave_program *programs_find(const char *name);
