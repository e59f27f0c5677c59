#include "run/fleet/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "run/fleet/python.h"
#include "support/memory.h"
#include "support/system.h"
#include "text/text.h"

/* ---- Commands ---- */

/* The command with this name beside this executable, or else the one on the PATH. */
static char *find_command(const char *name) {
    char path[PATH_MAX];
    size_t size = sizeof path;
    if (uv_exepath(path, &size) == 0) {
        char *beside = memory_format("%s/%s", dirname(path), name);
        if (access(beside, X_OK) == 0) return beside;
        free(beside);
    }
    return memory_format("%s", name);
}

/* Writes the words in front of the agent's options, and gives their number. The caller frees them.
 */
static size_t name_agent(const task *t, char **words) {
    char path[PATH_MAX];
    size_t count = 0;
    bool own = t->program && !t->exec;
    if (!own || python_is_program(t->program))
        words[count++] = find_command(own ? "cleave-python" : "cleave-node");
    if (own) words[count++] = memory_format("%s", realpath(t->program, path) ? path : t->program);
    return count;
}

/* The address that the agents are told. No host can dial a wildcard, so they get our name. */
static char *join_address(const launch *l) {
    char name[HOST_NAME_MAX + 1] = "";
    if (!address_is_wildcard(&l->coordinator_address))
        return memory_format("%s", address_format(&l->coordinator_address).text);
    gethostname(name, HOST_NAME_MAX);
    return memory_format("%s:%u", name, address_port(&l->coordinator_address));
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

static _Noreturn void become(char *const *argv, pid_t parent, int input_fd, bool local) {
    static const char *const for_clusters[] = {"CLEAVE_ADVERTISE", "CLEAVE_PORTS",
                                               "CLEAVE_CAPACITY"};
    for (size_t i = 0; local && i < COUNT_OF(for_clusters); i++) unsetenv(for_clusters[i]);
    setsid();
    if (!local) system_reset_signals();
    prctl(PR_SET_PDEATHSIG, local ? SIGKILL : SIGTERM);
    if (getppid() != parent) _exit(STATUS_FAILED);
    dup2(input_fd, STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* What a program prints must not land in the result. */
    closefrom(STDERR_FILENO + 1);
    execvp(argv[0], argv);
    dprintf(STDERR_FILENO, "cleave: cannot run %s: %s\n", argv[0], strerror(errno));
    _exit(127);
}

/* Closes `input_fd`. */
static bool start_with_input(launch *l, char *const *argv, int input_fd, error *err) {
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) become(argv, parent, input_fd, !l->cluster->launcher);
    if (pid < 0) error_set(err, "cannot start a process: %s (see ulimit -u)", strerror(errno));
    close(input_fd);
    if (pid > 0) l->processes[l->count++] = (launched_process){pid};
    return pid > 0;
}

static bool start(launch *l, char *const *argv, error *err) {
    int key_pipe[2];
    if (pipe2(key_pipe, O_CLOEXEC) != 0)
        return error_set(err, "cannot open a pipe: %s (see ulimit -n)", strerror(errno));
    dprintf(key_pipe[1], "%s", key_format(&l->cluster->key).text);
    close(key_pipe[1]);
    return start_with_input(l, argv, key_pipe[0], err);
}

/* The coordinator is listening already, so an agent that cannot reach it should not wait. */
static bool start_agent(launch *l, char *name, error *err) {
    const char *launcher = l->cluster->launcher;
    char *script = launcher ? launcher_script(launcher, name ? name : "") : NULL;
    char *join = join_address(l);
    char *options[] = {"--join", join, "--key-file", "-", "--launched", name ? "--name" : NULL,
                       name,     NULL};
    char *argv[5 + COUNT_OF(options)] = {"/bin/sh", "-c", script}, **agent = argv + 3;
    size_t agent_words = name_agent(l->task, agent);
    memcpy(agent + agent_words, options, sizeof options);
    bool started = start(l, launcher ? argv : agent, err);
    for (size_t i = 0; i < agent_words; i++) free(agent[i]);
    free(script);
    free(join);
    return started;
}

bool launch_agents(launch *l, const cluster_options *c, const task *t, const address *coordinator,
                   error *err) {
    bool each = cluster_launches_each(c);
    uint32_t count = each ? c->host_count : c->launcher || !c->listen;
    *l = (launch){c, t, *coordinator, memory_zeroed(count, sizeof *l->processes)};
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (uint32_t i = 0; i < count; i++) {
        host_name name = each ? cluster_host_name(c, i) : (host_name){""};
        if (!start_agent(l, each ? name.text : NULL, err)) return false;
    }
    return true;
}

bool launch_local_agent_again(launch *l, error *err) {
    l->processes = memory_resize(l->processes, l->count + 1, sizeof *l->processes);
    return start_agent(l, NULL, err);
}

bool launch_worker(launch *l, int *fd, error *err) {
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0)
        return error_set(err, "cannot open a socket: %s (see ulimit -n)", strerror(errno));
    char *argv[4] = {0};
    size_t agent_words = name_agent(l->task, argv);
    argv[agent_words] = "--batches";
    *fd = pair[0];
    l->processes = memory_resize(l->processes, l->count + 1, sizeof *l->processes);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    bool started = start_with_input(l, argv, pair[1], err);
    for (size_t i = 0; i < agent_words; i++) free(argv[i]);
    return started;
}

/* ---- Ending ---- */

static bool judge_exit(const launch *l, uint32_t index, const siginfo_t *info, error *err) {
    const cluster_options *c = l->cluster;
    int signal = info->si_code == CLD_EXITED ? 0 : info->si_status;
    bool each = cluster_launches_each(c);
    /* A launcher that succeeds may have handed the agent on, as to a scheduler. */
    if (c->launcher && !signal && info->si_status == 0) return true;
    const char *agent = l->task->program && !l->task->exec ? l->task->program : "the host agent";
    return error_set(err, "%s%s%s %s", c->launcher ? "the launcher" : agent,
                     each ? " for host " : "", each ? cluster_host_name(c, index).text : "",
                     system_describe_ending(info->si_status, signal).text);
}

/* A process is left unreaped, so that its pid still names its group in launch_clean_up. */
bool launch_check_exits(launch *l, error *err) {
    bool all_well = true;
    for (uint32_t i = 0; i < l->count; i++) {
        launched_process *p = &l->processes[i];
        siginfo_t info = {0};
        if (p->exited || waitid(P_PID, (id_t)p->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            !info.si_pid)
            continue;
        p->exited = true;
        all_well = all_well && judge_exit(l, i, &info, err);
    }
    return all_well;
}

bool launch_all_exited(const launch *l) {
    for (uint32_t i = 0; i < l->count; i++)
        if (!l->processes[i].exited) return false;
    return true;
}

void launch_signal(const launch *l, int signal) {
    for (const launched_process *p = l->processes; p < l->processes + l->count; p++) {
        if (kill(-p->pid, signal) != 0) kill(p->pid, signal); /* It has not called setsid yet. */
    }
}

void launch_clean_up(launch *l) {
    launch_signal(l, SIGKILL);
    for (const launched_process *p = l->processes; p < l->processes + l->count; p++) {
        TEMP_FAILURE_RETRY(waitpid(p->pid, NULL, 0));
        while (TEMP_FAILURE_RETRY(waitpid(-p->pid, NULL, 0)) > 0) continue;
    }
    free(l->processes);
}
