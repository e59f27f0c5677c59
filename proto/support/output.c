#include "support/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool output_flush(error *err) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return true;
    if (errno != EPIPE) error_set(err, "cannot write to standard output: %s", strerror(errno));
    return false;
}

int output_finish(error *err) {
    return output_flush(err) || !*err->text ? STATUS_OK : STATUS_FAILED;
}
