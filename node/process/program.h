/* How an executable tells its vertex processes which programs it holds. */
#pragma once

#include "cleave.h"

/* Gives the program with this name, such as "split/deterministic", or NULL. */
typedef cleave_program *program_finder(const char *name);
