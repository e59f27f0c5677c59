/* A worker of `cleave hunt`; see trials.h.
 *
 * It forks a child for each batch, and runs no vertex itself. So whatever a program leaks is gone
 * with the batch, and a program that crashes or hangs takes only the child with it. */
#pragma once

#include "process/program.h"

/* Serves the socket that is its standard input until that closes, and gives the exit status. */
int worker_main(const program_set *programs, error *err);
