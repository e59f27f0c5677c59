/* A digest of files, by which hosts show that they have the same program. */
#pragma once

#include "support/buffer.h"
#include "support/error.h"

/* A zeroed fingerprint is that of no file. */
typedef struct {
    uint8_t bytes[16];
} fingerprint;

/* Mixes the contents of a regular file into `*print`, which stays as it was if that fails. */
bool fingerprint_add(fingerprint *print, const char *path, error *err);

static inline bytes fingerprint_view(const fingerprint *print) {
    return (bytes){print->bytes, sizeof print->bytes};
}
