/* The built-in vertex programs. */
#pragma once

#include "cleave.h"

/* `name` is PROBLEM/METHOD. Gives NULL if there is no such program. */
cleave_program *cleave_find_program(const char *name);

cleave_program program_color_deterministic, program_color_panconesi_rizzi;
cleave_program program_split_deterministic;
cleave_program program_flood, program_relay;
