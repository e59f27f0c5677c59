#include "text/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Where a path leads, past any symbolic links. */
typedef struct {
    char directory[PATH_MAX], path[PATH_MAX + NAME_MAX + 2];
    struct stat info; /* Zero if there is no such file. */
    bool stream;      /* A device, a pipe or an open descriptor, which is written in place. */
} target;

static bool fail(const char *path, error *err) {
    return error_set(err, "cannot write %s: %s", path, strerror(errno));
}

/* Unlike realpath, it follows a link to a file that does not exist yet. */
static bool follow_links(const char *path, char resolved[PATH_MAX]) {
    char link[PATH_MAX];
    snprintf(resolved, PATH_MAX, "%s", path);
    for (ssize_t size; (size = readlink(resolved, link, sizeof link)) > 0;) {
        char *slash = strrchr(resolved, '/'), *at = slash && link[0] != '/' ? slash + 1 : resolved;
        errno = ENAMETOOLONG;
        if (size >= resolved + PATH_MAX - at) return false;
        snprintf(at, (size_t)size + 1, "%.*s", (int)size, link);
    }
    return true;
}

static bool find_target(const char *path, target *t) {
    char resolved[PATH_MAX], copy[PATH_MAX];
    *t = (target){0};
    if (stat(path, &t->info) != 0 && errno != ENOENT) return false;
    errno = *path ? EISDIR : ENOENT;
    if (!*path || S_ISDIR(t->info.st_mode) || path[strlen(path) - 1] == '/') return false;
    t->stream = (t->info.st_mode && !S_ISREG(t->info.st_mode)) ||
                strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0;
    if (t->stream) return true;
    if (!follow_links(path, resolved)) return false;
    memcpy(copy, resolved, sizeof copy);
    if (!realpath(dirname(copy), t->directory)) return false;
    snprintf(t->path, sizeof t->path, "%s/%s", t->directory, basename(resolved));
    return true;
}

bool file_check_writable(const char *path, error *err) {
    target t;
    return (find_target(path, &t) && (!t.info.st_mode || access(path, W_OK) == 0) &&
            (t.stream || access(t.directory, W_OK | X_OK) == 0)) ||
           fail(path, err);
}

bool file_is_stream(const char *path) {
    target t;
    return find_target(path, &t) && t.stream;
}

bool file_is_same(const char *path, const char *other) {
    target a, b;
    return find_target(path, &a) && find_target(other, &b) && !a.stream && !b.stream &&
           strcmp(a.path, b.path) == 0;
}

/* Leaves `fd` open. */
static bool write_to_fd(int fd, file_writer *write, const void *context) {
    FILE *out = fdopen(dup(fd), "w");
    if (!out) return false;
    write(out, context);
    bool intact = !ferror(out);
    return fclose(out) == 0 && intact;
}

/* The new file has no name while it is written, so not even kill -9 leaves a partial file. On a
 * file system without O_TMPFILE it has a hidden name instead. */
static bool replace(const target *t, mode_t mode, file_writer *write, const void *context) {
    char temporary[PATH_MAX + 32], fd_path[32];
    snprintf(temporary, sizeof temporary, "%s/.cleave-%08" PRIx32, t->directory,
             randombytes_random());
    int fd = access("/proc/self/fd", X_OK)
                 ? -1
                 : open(t->directory, O_TMPFILE | O_WRONLY, mode ? mode : 0666);
    bool nameless = fd >= 0;
    if (!nameless) fd = open(temporary, O_CREAT | O_EXCL | O_WRONLY, mode ? mode : 0666);
    if (fd < 0) return false;
    if (mode) fchmod(fd, mode);
    snprintf(fd_path, sizeof fd_path, "/proc/self/fd/%d", fd);
    bool done =
        write_to_fd(fd, write, context) && fdatasync(fd) == 0 &&
        (!nameless || linkat(AT_FDCWD, fd_path, AT_FDCWD, temporary, AT_SYMLINK_FOLLOW) == 0) &&
        rename(temporary, t->path) == 0;
    int cause = errno;
    if (!done) unlink(temporary);
    close(fd);
    errno = cause;
    return done;
}

/* With `mode` 0, an existing file keeps its mode. */
static bool write_with_mode(const char *path, mode_t mode, file_writer *write, const void *context,
                            error *err) {
    target t;
    if (!path || strcmp(path, "/dev/stdout") == 0) /* A reader such as `head` may stop early. */
        return write_to_fd(STDOUT_FILENO, write, context) || errno == EPIPE ||
               fail("to standard output", err);
    if (!find_target(path, &t)) return fail(path, err);
    if (!t.stream)
        return replace(&t, mode ? mode : t.info.st_mode & 0777, write, context) || fail(path, err);
    int fd = open(path, O_WRONLY | O_APPEND);
    bool done = (fd >= 0 && write_to_fd(fd, write, context)) || fail(path, err);
    if (fd >= 0) close(fd);
    return done;
}

bool file_write(const char *path, file_writer *write, const void *context, error *err) {
    return write_with_mode(path, 0, write, context, err);
}

bool file_write_private(const char *path, file_writer *write, const void *context, error *err) {
    return write_with_mode(path, 0600, write, context, err);
}
