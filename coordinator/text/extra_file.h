/* A file whose name cleave chose, and which may therefore meet one of the user's. */
#pragma once

#include "text/file.h"

/* The same as file_write, but it destroys nothing of the user's. Unless the file at `path` is as
 * this function left it, or equals the new one, it is kept as PATH.~N~ with a warning. */
bool extra_file_write(const char *path, file_writer *write, const void *context, error *err);
