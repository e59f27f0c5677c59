/* Starts the local agent or the user's launcher, and makes sure that nothing of them is left.
 *
 * Each gets the key on its standard input and no other descriptor of ours. It has a session of its
 * own, so Ctrl-C reaches only the coordinator, which then stops the run in order. */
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

/* ---- Commands ---- */

/* The user's program, or the cleave-node beside this executable, or else the one on the PATH. */
static char *find_agent(const run *r) {
    char path[PATH_MAX];
    size_t size = sizeof path;
    if (r->task->program && !r->task->exec)
        return memory_format("%s", realpath(r->task->program, path) ? path : r->task->program);
    if (uv_exepath(path, &size) == 0) {
        char *beside = memory_format("%s/cleave-node", dirname(path));
        if (access(beside, X_OK) == 0) return beside;
        free(beside);
    }
    return memory_format("cleave-node");
}

/* The address that the agents are told. No host can dial a wildcard, so they get our name. */
static char *join_address(const run *r) {
    char name[HOST_NAME_MAX + 1] = "";
    if (!address_is_wildcard(&r->listen_address))
        return memory_format("%s", address_format(&r->listen_address).text);
    gethostname(name, HOST_NAME_MAX);
    return memory_format("%s:%u", name, address_port(&r->listen_address));
}

/* A script for `sh -c`, whose $0 is the agent and whose other arguments are the agent's. */
static char *launcher_script(const char *launcher, const char *name) {
    buffer script = {0};
    for (bytes rest = text_view(launcher); rest.size;) {
        const char *value = text_starts(rest, "{host}")   ? name
                            : text_starts(rest, "{args}") ? "\"$@\""
                                                          : NULL;
        bytes piece = value ? text_view(value) : (bytes){rest.data, 1};
        buffer_append(&script, piece.data, piece.size);
        rest = text_after(rest, value ? strlen("{host}") : 1);
    }
    const char *tail = strstr(launcher, "{args}") ? "" : " \"$0\" \"$@\"";
    buffer_append(&script, tail, strlen(tail) + 1);
    return (char *)script.data;
}

/* ---- Starting ---- */

static _Noreturn void become(char *const *argv, pid_t parent, int key_fd, bool local) {
    static const char *const for_clusters[] = {"CLEAVE_ADVERTISE", "CLEAVE_PORTS",
                                               "CLEAVE_CAPACITY"};
    for (size_t i = 0; local && i < COUNT_OF(for_clusters); i++) unsetenv(for_clusters[i]);
    setsid();
    prctl(PR_SET_PDEATHSIG, local ? SIGKILL : SIGTERM);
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
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) become(argv, parent, key_pipe[0], !r->options->cluster.launcher);
    if (pid < 0) error_set(err, "cannot start a process: %s (see ulimit -u)", strerror(errno));
    close(key_pipe[0]);
    if (pid > 0) r->launched[r->launched_count++] = (launched_process){pid};
    return pid > 0;
}

/* The coordinator is listening already, so an agent that cannot reach it should not wait. */
static bool start_agent(run *r, char *name, error *err) {
    const char *launcher = r->options->cluster.launcher;
    char *script = launcher ? launcher_script(launcher, name ? name : "") : NULL;
    char *agent = find_agent(r), *join = join_address(r);
    char *argv[] = {"/bin/sh", "-c",         script, agent,        "--join",
                    join,      "--key-file", "-",    "--launched", name ? "--name" : NULL,
                    name,      NULL};
    bool started = start(r, launcher ? argv : argv + 3, err);
    free(script);
    free(agent);
    free(join);
    return started;
}

bool launch_agents(run *r, error *err) {
    const cluster_options *c = &r->options->cluster;
    bool each = cluster_launches_each(c);
    uint32_t count = each ? c->host_count : c->launcher || !c->listen;
    r->launched = memory_zeroed(count, sizeof *r->launched);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (uint32_t i = 0; i < count; i++) {
        host_name name = each ? cluster_host_name(c, i) : (host_name){""};
        if (!start_agent(r, each ? name.text : NULL, err)) return false;
    }
    return true;
}

/* ---- Ending ---- */

static void report_exit(run *r, uint32_t index, const siginfo_t *info) {
    const cluster_options *c = &r->options->cluster;
    int signal = info->si_code == CLD_EXITED ? 0 : info->si_status;
    bool each = cluster_launches_each(c);
    if (c->launcher && !signal && info->si_status == 0) return; /* It may have handed the job on. */
    const char *agent = r->task->program && !r->task->exec ? r->task->program : "the host agent";
    run_fail(r, "%s%s%s %s %s%s", c->launcher ? "the launcher" : agent, each ? " for host " : "",
             each ? cluster_host_name(c, index).text : "",
             system_describe_ending(info->si_status, signal).text, status_moment(r).text,
             r->refusals.text);
}

/* A process is left unreaped, so that its pid still names its group in launch_clean_up. */
void launch_on_child_exit(run *r) {
    for (uint32_t i = 0; i < r->launched_count; i++) {
        launched_process *p = &r->launched[i];
        siginfo_t info = {0};
        if (p->exited || waitid(P_PID, (id_t)p->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            !info.si_pid)
            continue;
        p->exited = true;
        report_exit(r, i, &info);
    }
    run_end_if_stopped(r);
}

bool launch_all_exited(const run *r) {
    for (uint32_t i = 0; i < r->launched_count; i++)
        if (!r->launched[i].exited) return false;
    return true;
}

void launch_signal(const run *r, int signal) {
    for (const launched_process *p = r->launched; p < r->launched + r->launched_count; p++) {
        if (kill(-p->pid, signal) != 0) kill(p->pid, signal); /* It may be too young for a group. */
    }
}

void launch_clean_up(run *r) {
    launch_signal(r, SIGKILL);
    for (const launched_process *p = r->launched; p < r->launched + r->launched_count; p++) {
        TEMP_FAILURE_RETRY(waitpid(p->pid, NULL, 0));
        while (TEMP_FAILURE_RETRY(waitpid(-p->pid, NULL, 0)) > 0) continue;
    }
    free(r->launched);
}
