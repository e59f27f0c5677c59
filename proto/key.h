/* Secret keys, and the key file: 64 hexadecimal digits on one line. */
#pragma once

#include <stdint.h>

#include "support/error.h"

enum { KEY_BYTES = 32 };

typedef struct {
    uint8_t bytes[KEY_BYTES];
} key;

typedef struct {
    char text[2 * KEY_BYTES + 2];
} key_line;

key key_generate(void);
/* The key number `id` that descends from `master`. It reveals nothing about the others. */
key key_derive(const key *master, uint64_t id);

key_line key_format(const key *k);
/* The path "-" is standard input. */
bool key_read_file(const char *path, key *k, error *err);
