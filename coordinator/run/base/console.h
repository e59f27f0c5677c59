/* Standard error during a run: notes, the vertices' log lines, and the progress line. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool quiet, shows_progress;
} console;

void console_note(console *c, const char *format, ...) __attribute__((format(printf, 2, 3)));
void console_log(console *c, const char *vertex, uint64_t round, const char *text);
void console_show_progress(console *c, const char *text);
void console_close(console *c);
