#include "hunt/progress.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>
#include <uv.h>

#include "text/text.h"

enum { TERMINAL_MS = 250, LOG_MS = 5000 };

static volatile sig_atomic_t signalled;

static void on_signal(int number) { signalled = number; }

/* A signal ends a wait for a checker, since the call is not restarted. */
void progress_start(progress *p, uint64_t timeout_ms, bool quiet) {
    const struct sigaction action = {.sa_handler = on_signal};
    *p = (progress){.quiet = quiet, .started_ns = uv_hrtime(), .timeout_ms = timeout_ms};
    p->shown_ns = p->started_ns;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaction(SIGHUP, &action, NULL); /* Unless under nohup. */
}

double progress_seconds(const progress *p) { return (double)(uv_hrtime() - p->started_ns) / 1e9; }

error progress_count(double count) {
    error words;
    if (count < 1e15)
        error_set(&words, "%s", text_count((uint64_t)count).text);
    else if (isinf(count))
        error_set(&words, "over 1e+308");
    else
        error_set(&words, "%.1e", count);
    return words;
}

/* The total for a traitor is an estimate, as it learns lies on the way. */
error progress_describe_level(const progress *p) {
    error words;
    double percent = p->done < p->total ? 100 * p->done / p->total : 99;
    error_set(&words, percent >= 1 || percent == 0 ? "%.0f%%" : "%.1g%%",
              percent < 1 ? percent : floor(percent));
    error_append(&words, " of %s", progress_count(p->total).text);
    if (p->draws_faults)
        error_append(&words, " runs with random faults");
    else
        error_append(&words, " with %" PRIu64 " fault%s", p->level, p->level == 1 ? "" : "s");
    return words;
}

static void show_line(progress *p) {
    bool on_terminal = isatty(STDERR_FILENO);
    if (uv_hrtime() - p->shown_ns < (on_terminal ? TERMINAL_MS : LOG_MS) * UINT64_C(1000000))
        return;
    p->shown_ns = uv_hrtime();
    error line;
    if (p->shrinking)
        error_set(&line, "shrinking a run that fails: %s of %s faults are left",
                  text_count(p->shrinking).text, text_count(p->shrunk_from).text);
    else
        error_set(&line, "%s runs, %s a second; %s", text_count(p->runs).text,
                  progress_count((double)p->runs / progress_seconds(p)).text,
                  progress_describe_level(p).text);
    fprintf(stderr, on_terminal ? "\r\033[K%.79s" : "progress  %s\n", line.text);
    p->line_is_open = on_terminal;
}

bool progress_goes_on(progress *p) {
    if (!p->quiet) show_line(p);
    if (signalled) p->cut = CUT_SIGNAL;
    if (!p->cut && !p->shrinking && p->timeout_ms &&
        1000 * progress_seconds(p) >= (double)p->timeout_ms)
        p->cut = CUT_TIMEOUT;
    return !p->cut || (p->shrinking && p->cut < CUT_SIGNAL);
}

bool progress_fail(progress *p, const error *cause) {
    if (p->cut != CUT_SIGNAL) p->cut = signalled ? CUT_SIGNAL : CUT_ERROR;
    p->failure = *cause;
    return false;
}

void progress_erase(progress *p) {
    if (p->line_is_open) fputs("\r\033[K", stderr);
    p->line_is_open = false;
}
