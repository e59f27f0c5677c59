#include "process/crash_reporter.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/memory.h"

enum { SIGNAL_STACK_BYTES = 64 << 10 };

static const int fatal_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

static struct {
    const engine *engine;
    uplink *uplink;
    struct sigaction earlier[COUNT_OF(fatal_signals)];
} reporter;

/* This runs in signal handlers, so it builds its frame on the stack and allocates nothing. */
static void name_running_vertex(void) {
    const real_vertex *running = reporter.engine->current;
    uint8_t bytes_of_frame[32];
    if (!running || reporter.uplink->sending || channel_queued_bytes(reporter.uplink->channel))
        return;
    buffer frame = {bytes_of_frame, sizeof(uint32_t), sizeof bytes_of_frame};
    wire_put(&frame, FRAME_RUNNING);
    wire_put(&frame, (uint64_t)(running - reporter.engine->vertices));
    memcpy(frame.data, &(uint32_t){(uint32_t)(frame.size - sizeof(uint32_t))}, sizeof(uint32_t));
    if (write(reporter.uplink->fd, frame.data, frame.size) < 0) return;
}

void crash_reporter_exit(int status) {
    name_running_vertex();
    _exit(status);
}

static void on_signal(int number) {
    name_running_vertex();
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        if (fatal_signals[i] != number) continue;
        sigaction(number, &reporter.earlier[i], NULL);
        raise(number);
    }
}

/* A process with one vertex needs no handlers, since the coordinator knows which vertex it holds.
 * The handlers have a stack of their own, so that they can run after a stack overflow. */
void crash_reporter_start(const engine *e, uplink *up) {
    static char stack[SIGNAL_STACK_BYTES];
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    reporter.engine = e;
    reporter.uplink = up;
    if (e->vertex_count < 2) return;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &action, &reporter.earlier[i]);
    sigaction(SIGURG, &action, NULL);
    atexit(name_running_vertex);
}
