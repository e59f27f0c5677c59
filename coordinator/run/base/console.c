#include "run/base/console.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "support/error.h"

static void hide_progress(const console *c) {
    if (c->shows_progress) fputs("\r\033[K", stderr);
}

void console_note(console *c, const char *format, ...) {
    error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    hide_progress(c);
    if (!c->quiet) fprintf(stderr, "note      %s\n", note.text);
}

void console_log(console *c, const char *vertex, uint64_t round, const char *text) {
    hide_progress(c);
    fprintf(stderr, "[vertex %s, round %" PRIu64 "] %s\n", vertex, round, text);
}

void console_show_progress(console *c, const char *text) {
    if (c->shows_progress) fprintf(stderr, "\r%.79s\033[K", text);
}

void console_close(console *c) { hide_progress(c); }
