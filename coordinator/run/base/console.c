#include "run/base/console.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/error.h"
#include "support/memory.h"

enum {
    LARGE_BACKLOG_BYTES = 256 << 10,
    RETRY_MS = 5,
    PROGRESS_LINE_MS = 5000,
    LAST_WORDS_BYTES = 16 << 10,
};

static uint64_t now_ms(void) { return uv_hrtime() / 1000000; }

/* ---- Writing without waiting ---- */

/* Other processes share standard error, so it must not become non-blocking. A pipe or a terminal
 * is opened again instead. Where that fails, poll() alone tells whether there is room. */
static int open_non_blocking(void) {
    struct stat info;
    if (fstat(STDERR_FILENO, &info) != 0 || !(S_ISFIFO(info.st_mode) || isatty(STDERR_FILENO)))
        return STDERR_FILENO;
    int fd = open("/proc/self/fd/2", O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    return fd < 0 ? STDERR_FILENO : fd;
}

static int wait_for_room(const console *c, int ms) {
    return poll(&(struct pollfd){c->fd, POLLOUT}, 1, ms);
}

bool console_is_blocked(const console *c) { return wait_for_room(c, 0) <= 0; }

bool console_has_large_backlog(const console *c) { return c->backlog.size >= LARGE_BACKLOG_BYTES; }

/* Whole lines, and no more than a pipe takes in one piece, so that no other writer splits one. */
static size_t next_piece(const uint8_t *data, size_t size) {
    if (size <= PIPE_BUF) return size;
    const uint8_t *end = memrchr(data, '\n', PIPE_BUF);
    return end ? (size_t)(end - data) + 1 : PIPE_BUF;
}

static void write_what_fits(console *c) {
    size_t done = 0;
    while (done < c->backlog.size && !console_is_blocked(c)) {
        const uint8_t *rest = c->backlog.data + done;
        ssize_t size = write(c->fd, rest, next_piece(rest, c->backlog.size - done));
        if (size < 0 && (errno == EAGAIN || errno == EINTR)) break;
        done =
            size < 0 ? c->backlog.size : done + (size_t)size; /* An error: nobody will read it. */
        c->written_ms = now_ms();
    }
    c->written_bytes += done;
    if (done) buffer_drop_front(&c->backlog, done);
}

static void on_retry(uv_timer_t *retry) {
    console *c = CONTAINER_OF(retry, console, retry);
    write_what_fits(c);
    if (c->backlog.size) uv_timer_start(retry, on_retry, RETRY_MS, 0);
}

static void erase_progress(console *c) {
    if (c->on_terminal && !c->quiet) buffer_append(&c->backlog, "\r\033[K", 4);
}

__attribute__((format(printf, 2, 3))) static void print(console *c, const char *format, ...) {
    char text[2 * sizeof(error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    bool had_backlog = c->backlog.size > 0;
    erase_progress(c);
    buffer_append(&c->backlog, text, strlen(text));
    if (had_backlog) return;
    c->written_ms = now_ms();
    on_retry(&c->retry);
}

void console_open(console *c, uv_loop_t *loop, bool quiet) {
    *c = (console){quiet, isatty(STDERR_FILENO), open_non_blocking(), .progress_line_ms = now_ms()};
    uv_timer_init(loop, &c->retry);
}

/* ---- Lines ---- */

void console_note(console *c, const char *format, ...) {
    error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    if (!c->quiet) print(c, "note      %s\n", note.text);
}

void console_log(console *c, const char *vertex, uint64_t round, const char *text) {
    print(c, "[vertex %s, round %" PRIu64 "] %s\n", vertex, round, text);
}

void console_show_progress(console *c, const char *text) {
    if (c->quiet || c->backlog.size) return;
    if (c->on_terminal) {
        print(c, "%.79s", text);
    } else if (now_ms() - c->progress_line_ms >= PROGRESS_LINE_MS) {
        c->progress_line_ms = now_ms();
        print(c, "progress  %s\n", text);
    }
}

/* ---- The end ---- */

/* Succeeds once the backlog is written and there is room for more. A signal ends the wait. */
static bool drain(console *c, uint64_t total_ms, uint64_t idle_ms) {
    uint64_t started_ms = now_ms();
    if (!c->backlog.size) c->written_ms = started_ms;
    erase_progress(c);
    for (;;) {
        write_what_fits(c);
        if (!c->backlog.size && !console_is_blocked(c)) return true;
        if (now_ms() - started_ms >= total_ms || now_ms() - c->written_ms >= idle_ms ||
            wait_for_room(c, 50) < 0)
            return false;
    }
}

/* A pipe can grow to hold the last messages. Anything else loses them. */
static void abandon_reader(const console *c) {
    int capacity = fcntl(STDERR_FILENO, F_GETPIPE_SZ);
    if (capacity < 0 || fcntl(STDERR_FILENO, F_SETPIPE_SZ, capacity + LAST_WORDS_BYTES) < 0) {
        int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
        if (nowhere < 0) return;
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    if (c->backlog.size)
        fprintf(stderr, "warning   standard error was not read in time: %zu bytes were dropped\n",
                c->backlog.size);
}

void console_close(console *c, uint64_t total_ms, uint64_t idle_ms) {
    if (!drain(c, total_ms, idle_ms)) abandon_reader(c);
    if (c->fd != STDERR_FILENO) close(c->fd);
    buffer_free(&c->backlog);
}
