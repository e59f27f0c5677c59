/* Converts the bytes of a file to UTF-8, which replaces the contents of `data`. */
#pragma once

#include "support/buffer.h"
#include "support/error.h"

/* Goes by a byte-order mark, `encoding`, an XML declaration, and last by what the bytes look like.
 * If it has to assume a code page, it sets `*guessed`. */
bool decode_text(buffer *data, const char *encoding, const char **guessed, error *err);
