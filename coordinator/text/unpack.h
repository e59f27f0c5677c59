/* Compressed files and archives, unpacked in memory: gzip, bzip2, xz, zstd, zip and tar. */
#pragma once

#include "support/buffer.h"
#include "support/error.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define MAX_TEXT_BYTES ((size_t)4 << 20)
#else
#define MAX_TEXT_BYTES ((size_t)4 << 30)
#endif

/* The path of a file in an archive. Of a longer one, it holds the end. */
typedef struct {
    char text[160];
} member_name;

/* Replaces `data` with what it holds, and leaves anything that is not packed as it is. Of an
 * archive it takes the file `wanted`, or with NULL the only one that could be data, and names it in
 * `taken`. */
bool unpack(buffer *data, const char *wanted, member_name *taken, error *err);

/* Refuses a file that has the name of a packed one, and was cut so early that it looks like a word
 * of text or like nothing. */
bool unpack_check_name(bytes data, const char *name, error *err);
