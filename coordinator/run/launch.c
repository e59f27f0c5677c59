/* Starts the host agent of a local run, and makes sure that nothing of it is left at the end.
 *
 * The agent gets the key on its standard input and no other descriptor of ours. It has a session
 * of its own, so Ctrl-C reaches only the coordinator, which then stops the run in order. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "run/state.h"
#include "support/memory.h"
#include "support/system.h"

static const char *agent_name(const run *r) {
    return r->task->program ? r->task->program : "cleave-node";
}

/* The one beside this executable, or else the one on the PATH. */
static char *find_agent(const run *r) {
    char self[PATH_MAX];
    size_t size = sizeof self;
    if (!r->task->program && uv_exepath(self, &size) == 0) {
        char *beside = memory_format("%s/cleave-node", dirname(self));
        if (access(beside, X_OK) == 0) return beside;
        free(beside);
    }
    return memory_format("%s", agent_name(r));
}

static _Noreturn void become(char *const *argv, pid_t parent, int key_fd) {
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(STATUS_FAILED);
    dup2(key_fd, STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* What a program prints must not land in the result. */
    closefrom(STDERR_FILENO + 1);
    execvp(argv[0], argv);
    dprintf(STDERR_FILENO, "cleave: cannot run %s: %s\n", argv[0], strerror(errno));
    _exit(127);
}

static bool start(run *r, char *const *argv, error *err) {
    int key_pipe[2];
    if (pipe2(key_pipe, O_CLOEXEC) != 0)
        return error_set(err, "cannot open a pipe: %s (see ulimit -n)", strerror(errno));
    dprintf(key_pipe[1], "%s", key_format(&r->cluster.shared).text);
    close(key_pipe[1]);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) become(argv, parent, key_pipe[0]);
    if (pid < 0) error_set(err, "cannot start a process: %s (see ulimit -u)", strerror(errno));
    close(key_pipe[0]);
    r->launched = pid < 0 ? 0 : pid;
    return pid > 0;
}

bool launch_local_agent(run *r, error *err) {
    char *path = find_agent(r);
    address_text join = address_format(&r->listen_address);
    bool started = start(r, (char *[]){path, "--join", join.text, "--key-file", "-", NULL}, err);
    free(path);
    return started;
}

/* The agent is left unreaped, so that its pid still names its process group in launch_clean_up. */
void launch_on_child_exit(run *r) {
    siginfo_t info = {0};
    if (!r->launched || waitid(P_PID, (id_t)r->launched, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        !info.si_pid)
        return;
    bool exited = info.si_code == CLD_EXITED;
    r->launched_exited = true;
    run_fail(r, "the host agent %s %s %s", agent_name(r),
             system_describe_ending(info.si_status, exited ? 0 : info.si_status).text,
             status_moment(r).text);
    run_end_if_stopped(r);
}

void launch_clean_up(run *r) {
    if (!r->launched) return;
    kill(r->launched, SIGKILL); /* It may be too young to have its group. */
    kill(-r->launched, SIGKILL);
    TEMP_FAILURE_RETRY(waitpid(r->launched, NULL, 0));
    while (TEMP_FAILURE_RETRY(waitpid(-r->launched, NULL, 0)) > 0) continue;
}
