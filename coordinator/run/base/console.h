/* Standard error during a run: notes, the vertices' log lines, and the progress line.
 *
 * Nothing here waits for the reader, since that would stop the heartbeats, the time limits and the
 * signals too. What the reader has not taken stays in a backlog, and the run begins no new round
 * while that is large. */
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "support/buffer.h"

typedef struct {
    bool quiet, on_terminal;
    int fd;
    buffer backlog;
    uint64_t written_bytes;
    uint64_t written_ms;       /* When the reader last took something, or the backlog began. */
    uint64_t progress_line_ms; /* When the last progress line was printed, off a terminal. */
    uv_timer_t retry;
} console;

void console_open(console *c, uv_loop_t *loop, bool quiet);

void console_note(console *c, const char *format, ...) __attribute__((format(printf, 2, 3)));
void console_log(console *c, const char *vertex, uint64_t round, const char *text);
/* Call it at each tick. A terminal shows the text in place. A log gets it every few seconds. */
void console_show_progress(console *c, const char *text);

bool console_has_large_backlog(const console *c);
/* Whether a write to standard error would have to wait now. */
bool console_is_blocked(const console *c);

/* For after the loop. Writes the backlog, for at most `total_ms`, and only while the reader takes
 * something every `idle_ms`. If that fails, it drops the rest, and sees to it that the command's
 * last messages will not wait for the reader either. */
void console_close(console *c, uint64_t total_ms, uint64_t idle_ms);
