/* The vertex program behind --exec. docs/programs.md has the JSON-lines protocol that it speaks. */
#pragma once

#include "cleave.h"

cleave_program exec_program;
