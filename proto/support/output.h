/* Standard output, whose errors stdio keeps to itself until it is asked. */
#pragma once

#include "support/error.h"

/* Flushes standard output, and tells whether all of it was written. If not, it sets `err`, unless
 * the cause is a reader such as `head` that stopped early. */
bool output_flush(error *err);
/* The same at the end of a command, which gives the exit status. */
int output_finish(error *err);
