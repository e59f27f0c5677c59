#include "text/extra_file.h"

#include <errno.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "support/memory.h"

/* This extended attribute holds the digest of what cleave wrote. Where a file system has none,
 * every earlier file that differs is kept. */
static const char mark_name[] = "user.cleave.digest";

typedef struct {
    uint8_t data[crypto_generichash_BYTES];
} digest;

static bool digest_file(const char *path, digest *out) {
    uint8_t piece[1 << 16];
    crypto_generichash_state state;
    FILE *in = fopen(path, "re");
    if (!in) return false;
    crypto_generichash_init(&state, NULL, 0, sizeof out->data);
    while (!feof(in) && !ferror(in))
        crypto_generichash_update(&state, piece, fread(piece, 1, sizeof piece, in));
    crypto_generichash_final(&state, out->data, sizeof out->data);
    bool whole = !ferror(in);
    fclose(in);
    return whole;
}

static bool has_digest(const char *path, const digest *expected) {
    digest found;
    return digest_file(path, &found) && memcmp(&found, expected, sizeof found) == 0;
}

static bool belongs_to_user(const char *path) {
    struct stat info;
    digest mark;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode) &&
           !(getxattr(path, mark_name, &mark, sizeof mark) == sizeof mark &&
             has_digest(path, &mark));
}

static bool write_marked(const char *path, file_writer *write, const void *context, digest *written,
                         error *err) {
    if (!file_write(path, write, context, err)) return false;
    if (!file_is_stream(path) && digest_file(path, written))
        setxattr(path, mark_name, written, sizeof *written, 0);
    return true;
}

static char *free_backup_name(const char *path) {
    for (unsigned number = 1;; number++) {
        char *name = memory_format("%s.~%u~", path, number);
        if (lstat(name, &(struct stat){0}) != 0) return name;
        free(name);
    }
}

bool extra_file_write(const char *path, file_writer *write, const void *context, error *err) {
    digest written = {0};
    if (!belongs_to_user(path)) return write_marked(path, write, context, &written, err);
    char *backup = free_backup_name(path);
    bool moved =
        rename(path, backup) == 0 ||
        error_set(err, "%s is in the way, and cannot be renamed: %s", path, strerror(errno));
    bool done = moved && write_marked(path, write, context, &written, err);
    bool is_needed = done && !has_digest(backup, &written);
    if (moved && (is_needed || rename(backup, path) != 0))
        fprintf(stderr, "warning   there was another %s, which is now %s\n", path, backup);
    free(backup);
    return done;
}
