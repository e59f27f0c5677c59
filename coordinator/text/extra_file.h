/* Writes a file whose name cleave chose, so the user may already have a file of that name. */
#pragma once

#include "text/file.h"

/* Like file_write, but an existing file is renamed to PATH.~N~, with a warning. It is overwritten
 * only if this function wrote it and it is unchanged since, or if it equals the new file. */
bool extra_file_write(const char *path, file_writer *write, const void *context, error *err);
