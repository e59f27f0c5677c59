#include "fingerprint.h"

#include <errno.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

bool fingerprint_add(fingerprint *print, const char *path, error *err) {
    struct stat info;
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode))
        return error_set(err, "%s is not a regular file", path);
    FILE *in = fopen(path, "re");
    if (!in) return error_set(err, "cannot read %s: %s", path, strerror(errno));
    crypto_generichash_state state;
    crypto_generichash_init(&state, print->bytes, sizeof print->bytes, sizeof print->bytes);
    uint8_t block[16 << 10];
    for (size_t size; (size = fread(block, 1, sizeof block, in));)
        crypto_generichash_update(&state, block, size);
    bool whole = !ferror(in) || error_set(err, "cannot read %s: %s", path, strerror(errno));
    fclose(in);
    if (whole) crypto_generichash_final(&state, print->bytes, sizeof print->bytes);
    return whole;
}
