#include "exec/peer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cleave.h"
#include "support/system.h"

enum { READ_BYTES = 4096, GRACE_MS = 1000 };

/* These languages order their sets and tables by a hash that is otherwise seeded anew in each
 * process, so that a run would not repeat. A seed that the user has chosen stays. */
static void fix_string_hashes(void) {
    const char *chosen = getenv("PYTHONHASHSEED");
    setenv("PYTHONHASHSEED", "0", chosen && (!*chosen || strcmp(chosen, "random") == 0));
    setenv("PERL_HASH_SEED", "0", false);
}

static _Noreturn void become(const char *command, pid_t parent, int fd) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(STATUS_FAILED);
    system_reset_signals();
    fix_string_hashes();
    dup2(fd, STDIN_FILENO);
    dup2(fd, STDOUT_FILENO);
    closefrom(STDERR_FILENO + 1);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
}

/* Makes this process lead a group that dies with it, even if nobody is left to clean up. The
 * parent-death signal would reach only the shell, and not what the shell started.
 *
 * The process keeps both ends of a pipe, each set to send SIGKILL to the group on any event. The
 * only event there can be is that the kernel closes the other end, as the process dies. */
static bool lead_group(void) {
    static bool leading;
    int ends[2];
    if (leading) return true;
    if (setpgid(0, 0) != 0 || pipe2(ends, O_CLOEXEC) != 0) return false;
    for (int i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETOWN, -getpid());
        fcntl(ends[i], F_SETSIG, SIGKILL);
        fcntl(ends[i], F_SETFL, O_ASYNC);
    }
    leading = true;
    return true;
}

bool peer_start(peer *p, const char *command, error *err) {
    int pair[2];
    if (!lead_group() || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0)
        return error_set(err, "cannot start its program: %s (see ulimit -n)", strerror(errno));
    pid_t parent = getpid();
    *p = (peer){fork(), pair[0]};
    if (p->pid == 0) become(command, parent, pair[1]);
    if (p->pid < 0) error_set(err, "cannot start its program: %s (see ulimit -u)", strerror(errno));
    close(pair[1]);
    return p->pid > 0;
}

int peer_finish(peer *p) {
    int status = 0;
    shutdown(p->fd, SHUT_WR);
    for (int waited_ms = 0; waitpid(p->pid, &status, WNOHANG) == 0; waited_ms++) {
        if (waited_ms == GRACE_MS) kill(p->pid, SIGKILL);
        poll(NULL, 0, 1);
    }
    p->pid = 0;
    close(p->fd);
    buffer_free(&p->answer);
    return status;
}

/* The shell passes a signal on as a status above 128. */
static bool report_end(peer *p, error *err) {
    int status = peer_finish(p), code = WEXITSTATUS(status);
    int signal = WIFSIGNALED(status)               ? WTERMSIG(status)
                 : code > 128 && code < 128 + NSIG ? code - 128
                                                   : 0;
    p->ended = true;
    p->status = signal ? 128 + signal : code;
    return error_set(err, "its program %s without saying that it was done",
                     system_describe_ending(code, signal).text);
}

/* Reading goes on while writing, so a program that prints out of turn cannot deadlock. */
bool peer_ask(peer *p, const char *line, error *err) {
    buffer_clear(&p->answer);
    for (size_t left = strlen(line);;) {
        ssize_t size = left ? send(p->fd, line, left, MSG_DONTWAIT) : 0;
        if (size > 0) line += size, left -= (size_t)size;
        if (size < 0 && errno != EAGAIN) left = 0;
        poll(&(struct pollfd){p->fd, (short)(POLLIN | (left ? POLLOUT : 0))}, 1, -1);
        uint8_t *room = buffer_reserve(&p->answer, READ_BYTES);
        size = recv(p->fd, room, p->answer.capacity - p->answer.size, MSG_DONTWAIT);
        if (size < 0 && errno == EAGAIN) continue;
        if (size <= 0) return report_end(p, err);
        p->answer.size += (size_t)size;
        if (memchr(room, '\n', (size_t)size)) return true;
        if (p->answer.size > 2 * CLEAVE_MAX_MESSAGE_BYTES)
            return error_set(err, "its program printed a line of over 128 MiB");
    }
}
