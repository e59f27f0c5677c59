/* The workers of a hunt, one for each core. Each runs one batch of trials at a time. */
#pragma once

#include <poll.h>

#include "run/fleet/launch.h"

typedef struct {
    launch launch;
    struct pollfd *sockets; /* By worker. A worker that has no batch is not polled for input. */
    uint32_t count;
} workers;

/* Returns once all have loaded the program. They have to be stopped even on failure. A signal that
 * is caught makes it fail. */
bool workers_start(workers *w, const cluster_options *local, const task *t, error *err);
/* Returns when none of their processes is left. Accepts zeroed workers. */
void workers_stop(workers *w);

static inline bool workers_is_busy(const workers *w, uint32_t index) {
    return w->sockets[index].events;
}
bool workers_send(workers *w, uint32_t index, bytes batch, error *err);
/* Waits for at most `ms`, until a worker has answered. */
void workers_wait(workers *w, int ms);
static inline bool workers_has_answered(const workers *w, uint32_t index) {
    return workers_is_busy(w, index) && w->sockets[index].revents;
}
bool workers_receive(workers *w, uint32_t index, buffer *answers, error *err);
/* Ends the batches that are running, and drops their answers. */
void workers_cancel(workers *w);
