#include "text/extra_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "fingerprint.h"
#include "support/memory.h"

/* This extended attribute holds the fingerprint of what cleave wrote. On a file system without
 * extended attributes, every earlier file that differs from the new one is kept. */
static const char attribute_name[] = "user.cleave.digest";

static bool has_fingerprint(const char *path, const fingerprint *expected) {
    fingerprint found = {0};
    return fingerprint_add(&found, path, &(error){""}) &&
           memcmp(&found, expected, sizeof found) == 0;
}

static bool belongs_to_user(const char *path) {
    struct stat info;
    fingerprint recorded;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode) &&
           !(getxattr(path, attribute_name, &recorded, sizeof recorded) == sizeof recorded &&
             has_fingerprint(path, &recorded));
}

static bool write_and_record(const char *path, file_writer *write, const void *context,
                             fingerprint *written, error *err) {
    if (!file_write(path, write, context, err)) return false;
    if (!file_is_stream(path) && fingerprint_add(written, path, &(error){""}))
        setxattr(path, attribute_name, written, sizeof *written, 0);
    return true;
}

static char *unused_backup_name(const char *path) {
    for (unsigned number = 1;; number++) {
        char *name = memory_format("%s.~%u~", path, number);
        if (lstat(name, &(struct stat){0}) != 0) return name;
        free(name);
    }
}

bool extra_file_write(const char *path, file_writer *write, const void *context, error *err) {
    fingerprint written = {0};
    if (!belongs_to_user(path)) return write_and_record(path, write, context, &written, err);
    char *backup = unused_backup_name(path);
    bool moved =
        rename(path, backup) == 0 ||
        error_set(err, "%s is in the way, and cannot be renamed: %s", path, strerror(errno));
    bool done = moved && write_and_record(path, write, context, &written, err);
    bool backup_differs = done && !has_fingerprint(backup, &written);
    if (moved && (backup_differs || rename(backup, path) != 0))
        fprintf(stderr, "warning   there was another %s, which is now %s\n", path, backup);
    free(backup);
    return done;
}
