/* Tells a vertex program in Python, which cleave-python runs, from an agent that runs by itself. */
#pragma once

#include <stdbool.h>

/* True for a file NAME.py, unless it is an executable script that makes no use of the package. Such
 * a script is an agent like any other executable: it may, for example, start one that is in C. */
bool python_is_program(const char *path);
