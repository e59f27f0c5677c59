/* Files that appear whole or not at all. */
#pragma once

#include <stdio.h>

#include "support/error.h"

typedef void file_writer(FILE *out, const void *context);

/* Finds out early, without creating it, whether `path` can be written. */
bool file_check_writable(const char *path, error *err);

/* Calls `write` to fill a file that takes the name `path` only once it is complete. With `path`
 * NULL it writes to standard output. */
bool file_write(const char *path, file_writer *write, const void *context, error *err);

/* Like file_write, for a secret: the file has mode 0600 from the start. */
bool file_write_private(const char *path, file_writer *write, const void *context, error *err);

/* Whether the path is a device, a pipe or an open descriptor. */
bool file_is_stream(const char *path);

/* Whether two paths name one regular file, which need not exist yet. */
bool file_is_same(const char *path, const char *other);
