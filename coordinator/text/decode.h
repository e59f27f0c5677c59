/* From the bytes of a file to UTF-8. Both functions replace the contents of `data`. */
#pragma once

#include "support/buffer.h"
#include "support/error.h"

#define MAX_TEXT_BYTES ((size_t)4 << 30)

/* Unpacks gzip, refuses other archives by name, and leaves anything else as it is. */
bool decode_unpack(buffer *data, error *err);

/* Goes by a byte-order mark, `encoding`, an XML declaration, and last by what the bytes look like.
 * If it has to assume a code page, it sets `*guessed`. */
bool decode_text(buffer *data, const char *encoding, const char **guessed, error *err);
