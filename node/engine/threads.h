/* Tells whether a user's executable may touch the stack of a vertex while that vertex waits. */
#pragma once

#include <stdbool.h>

/* True if the executable, or a library that it loaded, imports a function that starts a thread or
 * other work in the background. It errs towards true, which costs only memory. */
bool threads_are_possible(void);
