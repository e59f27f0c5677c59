#include "hunt/workers.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "frames.h"
#include "run/fleet/python.h"
#include "support/memory.h"
#include "support/system.h"
#include "trials.h"
#include "wire.h"

enum { LOAD_MS = 120000, STOP_MS = 2000, EXIT_MS = 500 };

/* A worker closes its socket a moment before it has ended. */
static bool report_loss(workers *w, error *err) {
    for (int waited_ms = 0; waited_ms < EXIT_MS; waited_ms++, poll(NULL, 0, 1))
        if (!launch_check_exits(&w->launch, err)) return false;
    return error_set(err, "a worker of the hunt has ended");
}

static bool await_greeting(workers *w, uint32_t index, error *err) {
    const task *t = w->launch.task;
    int ready = poll(&(struct pollfd){w->sockets[index].fd, POLLIN}, 1, LOAD_MS);
    if (ready < 0) return error_set(err, "interrupted during set-up");
    if (ready == 0) return error_set(err, "the program did not load within %d s", LOAD_MS / 1000);
    buffer greeting = {0};
    bool greeted = workers_receive(w, index, &greeting, err);
    uint64_t version = wire_get(&(wire_reader){buffer_view(&greeting)});
    buffer_free(&greeting);
    if (greeted && version == PROTOCOL_VERSION) return true;
    if (greeted) error_set(err, "the program has another version of cleave in it");
    if (t->program && !t->exec && !python_is_program(t->program))
        error_append(err, " during set-up. It has to call cleave_main, and if it was built with "
                          "another release of cleave, rebuild it");
    return false;
}

/* The first worker starts alone, so that a program which cannot be loaded says so once. */
bool workers_start(workers *w, const cluster_options *local, const task *t, error *err) {
    uint32_t cores = system_cores();
    *w = (workers){{local, t}, memory_zeroed(cores, sizeof *w->sockets)};
    signal(SIGCHLD, SIG_DFL); /* If it were ignored, the kernel would reap the workers. */
    while (w->count < cores) {
        struct pollfd *socket = &w->sockets[w->count++];
        socket->fd = -1;
        if (!launch_worker(&w->launch, &socket->fd, err) ||
            (w->count == 1 && !await_greeting(w, 0, err)))
            return false;
    }
    for (uint32_t i = 1; i < cores; i++)
        if (!await_greeting(w, i, err)) return false;
    return true;
}

/* A worker ends its child when its socket closes, and then ends itself. */
void workers_stop(workers *w) {
    for (uint32_t i = 0; i < w->count; i++) close(w->sockets[i].fd);
    for (int waited_ms = 0; waited_ms < STOP_MS && !launch_all_exited(&w->launch); waited_ms++) {
        poll(NULL, 0, 1);
        launch_check_exits(&w->launch, &(error){""});
    }
    launch_clean_up(&w->launch);
    free(w->sockets);
    *w = (workers){0};
}

bool workers_send(workers *w, uint32_t index, bytes batch, error *err) {
    w->sockets[index] = (struct pollfd){w->sockets[index].fd, POLLIN};
    return trials_send(w->sockets[index].fd, batch) || report_loss(w, err);
}

void workers_wait(workers *w, int ms) { poll(w->sockets, w->count, ms); }

bool workers_receive(workers *w, uint32_t index, buffer *answers, error *err) {
    w->sockets[index] = (struct pollfd){w->sockets[index].fd};
    return trials_receive(w->sockets[index].fd, answers) || report_loss(w, err);
}

void workers_cancel(workers *w) {
    buffer dropped = {0};
    for (uint32_t i = 0; i < w->count; i++)
        if (workers_is_busy(w, i)) trials_send(w->sockets[i].fd, (bytes){0});
    for (uint32_t i = 0; i < w->count; i++)
        if (workers_is_busy(w, i)) workers_receive(w, i, &dropped, &(error){""});
    buffer_free(&dropped);
}
