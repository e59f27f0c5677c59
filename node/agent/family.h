/* Ends a child that runs vertices. If it starts other programs it leads a group of them, whose
 * orphans come to the caller, which has to be a subreaper. */
#pragma once

#include <signal.h>
#include <sys/wait.h>

static inline void family_kill(pid_t pid) {
    kill(pid, SIGKILL);
    kill(-pid, SIGKILL);
}

/* Gives the child's wait status. */
static inline int family_reap(pid_t pid) {
    int status = 0;
    waitpid(pid, &status, 0);
    while (kill(-pid, SIGKILL) == 0 && waitpid(-pid, NULL, 0) > 0) continue;
    return status;
}
