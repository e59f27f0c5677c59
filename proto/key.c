#include "key.h"

#include <errno.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

key key_generate(void) {
    key k;
    randombytes_buf(k.bytes, sizeof k.bytes);
    return k;
}

key key_derive(const key *master, uint64_t id) {
    key k;
    crypto_kdf_derive_from_key(k.bytes, sizeof k.bytes, id, "cleavelk", master->bytes);
    return k;
}

key_line key_format(const key *k) {
    key_line line = {0};
    sodium_bin2hex(line.text, sizeof line.text, k->bytes, sizeof k->bytes);
    line.text[sizeof line.text - 2] = '\n';
    return line;
}

bool key_read_file(const char *path, key *k, error *err) {
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
    if (!in) return error_set(err, "cannot open the key file %s: %s", path, strerror(errno));
    char line[4 * KEY_BYTES] = "";
    size_t size = 0;
    bool valid =
        fgets(line, sizeof line, in) &&
        sodium_hex2bin(k->bytes, KEY_BYTES, line, strlen(line), " \t\r\n", &size, NULL) == 0;
    sodium_memzero(line, sizeof line);
    if (in != stdin) fclose(in);
    return (valid && size == KEY_BYTES) ||
           error_set(err, "%s is not a key file: it should hold 64 hexadecimal digits", path);
}
