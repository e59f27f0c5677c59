/* cleave keygen: writes a new cluster key that only its owner can read. */
#include <sys/stat.h>

#include "cli/commands.h"
#include "text/file.h"

static void write_key(FILE *out, const void *secret) { fputs(key_format(secret).text, out); }

int command_keygen(request *r, error *err) {
    struct stat info;
    if (!r->output)
        error_set(err, "keygen needs -o FILE");
    else if (strcmp(r->output, "/dev/stdout") != 0 && stat(r->output, &info) == 0 &&
             info.st_size > 0)
        error_set(err, "%s exists, and hosts may depend on it: remove it first", r->output);
    if (*err->text || !file_check_writable(r->output, err)) return STATUS_BAD_INPUT;
    key secret = key_generate();
    return file_write_private(r->output, write_key, &secret, err) ? STATUS_OK : STATUS_FAILED;
}
