#include "cli/mistakes.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "run/fleet/python.h"
#include "text/text.h"

bool mistakes_check_program(const char *path, error *err) {
    struct stat info;
    if (stat(path, &info) != 0) return error_set(err, "cannot run %s: %s", path, strerror(errno));
    if (S_ISDIR(info.st_mode)) return error_set(err, "cannot run %s: it is a directory", path);
    if (text_is(text_extension(path), "c")) {
        int stem = (int)(strrchr(path, '.') - path);
        return error_set(
            err,
            "%s is source code. Build it first, with cc %s -o %.*s $(pkg-config --cflags "
            "--libs cleave), and then run %.*s",
            path, path, stem, path, stem, path);
    }
    if (python_is_program(path))
        return access(path, R_OK) == 0 ||
               error_set(err, "cannot read %s: %s", path, strerror(errno));
    return access(path, X_OK) == 0 ||
           error_set(err,
                     "cannot run %s: it is not executable. A program built with cleave.h needs "
                     "chmod +x, and a script runs with --exec, as in --exec 'sh %s'",
                     path, path);
}

static const char known_formats[] =
    "html htm png svg pdf jpg jpeg gif gz bz2 xz zst zip xlsx xls ods parquet npy npz pkl pickle "
    "yaml yml json graphml xml dot gv gml gexf net mtx g6 s6";

bool mistakes_check_extension(const char *path, const char *written, error *err) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    bytes extension = text_view(dot ? dot + 1 : "");
    if (!text_is_among(extension, known_formats) || text_is_among(extension, written)) return true;
    error_set(err, "-o %s: this command does not write %s files. It writes:", path, dot);
    for (bytes rest = text_view(written), word; (word = text_next_word(&rest)).size;)
        error_append(err, " .%.*s", (int)word.size, word.data);
    return text_is_among(extension, "html htm png svg pdf jpg jpeg gif") &&
           error_append(err, ". For a picture, cleave run --html FILE writes a page");
}
