/* The spawner: a tiny process, forked before the agent has a key, a loop or a socket, which forks
 * the vertex processes. So they inherit nothing, and a fork costs the same however many there are.
 *
 * It reaps a child only when asked, so a pid stays valid until then. When the agent closes the
 * spawner or dies, it kills and reaps all the children that are left. */
#pragma once

#include <sys/types.h>

#include "process/process.h"

typedef struct {
    pid_t pid;
    int fd;
} spawner;

bool spawner_open(spawner *s, const program_set *programs, error *err);
/* Orders a new process. Several orders may be open, so that the spawner need not sleep between
 * them. Each needs a spawner_collect, in the same order and before any other call. */
void spawner_order(spawner *s, const process_place *place);
/* `*fd` becomes the agent's end of a socket pair to the new process. */
bool spawner_collect(spawner *s, pid_t *pid, int *fd, error *err);
/* Kills the process if it still runs, and gives its wait status. */
bool spawner_reap(spawner *s, pid_t pid, int *status, error *err);
/* Returns when the spawner is gone. Its children are gone too, unless it was killed. */
void spawner_close(spawner *s);
/* After spawner_close: ends and reaps a process that a killed spawner left to the agent, and all
 * that this process started. Does nothing if `pid` is not the agent's child. */
void spawner_reap_orphan(pid_t pid);
