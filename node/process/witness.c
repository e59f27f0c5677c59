/* Tells the coordinator what the vertices of a process say and do in the middle of a step: their
 * log lines, and which of them is running when the process crashes, exits or is asked. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "process/state.h"
#include "support/memory.h"

enum { MOST_LINES_PER_STEP = 10000, SIGNAL_STACK_BYTES = 64 << 10 };

static const int fatal_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
static struct sigaction earlier[COUNT_OF(fatal_signals)];
static process *watched;
static volatile sig_atomic_t logging;

static void on_log(engine *e, uint32_t vertex, const char *text) {
    process *p = CONTAINER_OF(e, process, engine);
    if (p->replaying || ++p->log_lines > MOST_LINES_PER_STEP) return;
    logging = true;
    wire_begin(&p->frame, FRAME_LOG);
    wire_put(&p->frame, vertex);
    wire_put_text(&p->frame,
                  p->log_lines < MOST_LINES_PER_STEP ? text : "(further lines are left out)");
    process_send(p);
    logging = false;
}

/* It runs in signal handlers, so it fills a frame on the stack, which needs no allocation. */
static void name_running_vertex(void) {
    const real_vertex *running = watched->engine.current;
    uint8_t bytes_of_frame[32];
    if (!running || logging || channel_queued_bytes(watched->agent)) return;
    buffer frame = {bytes_of_frame, sizeof(uint32_t), sizeof bytes_of_frame};
    wire_put(&frame, FRAME_RUNNING);
    wire_put(&frame, (uint64_t)(running - watched->engine.vertices));
    memcpy(frame.data, &(uint32_t){(uint32_t)(frame.size - sizeof(uint32_t))}, sizeof(uint32_t));
    if (write(watched->agent_fd, frame.data, frame.size) < 0) return;
}

static void on_signal(int number) {
    name_running_vertex();
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        if (fatal_signals[i] != number) continue;
        sigaction(number, &earlier[i], NULL);
        raise(number);
    }
}

/* With one vertex, the coordinator knows which it was. A stack of its own lets the handler outlive
 * an overflow. */
void witness_start(process *p) {
    static char stack[SIGNAL_STACK_BYTES];
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    p->engine.on_log = on_log;
    if (p->engine.vertex_count < 2) return;
    watched = p;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &action, &earlier[i]);
    sigaction(SIGURG, &action, NULL);
    atexit(name_running_vertex);
}
