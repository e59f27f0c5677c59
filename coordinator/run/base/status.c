#include "run/base/status.h"

#include <inttypes.h>
#include <stdarg.h>

void status_fail(run_status *s, const char *format, ...) {
    if (status_is_ending(s)) return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->failure.text, sizeof s->failure.text, format, arguments);
    va_end(arguments);
    s->failed = true;
}

phrase status_moment(const run_status *s) {
    phrase p = {0};
    if (s->stage == STAGE_ROUNDS)
        error_append(&p, "in round %" PRIu64, s->round);
    else
        error_append(&p, s->stage < STAGE_ROUNDS ? "during set-up" : "during collection");
    return p;
}
