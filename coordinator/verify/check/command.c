#include "verify/check/command.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

#include "support/system.h"

enum { READ_BYTES = 1 << 16, MAX_OUTPUT_BYTES = 256 << 20, TICK_NS = 2000000 };

/* A file in memory, so that the command may read as little of it as it likes. Gives -1 on failure.
 */
static int make_input(const shell_command *c) {
    int fd = memfd_create("check", MFD_CLOEXEC);
    FILE *out = fd < 0 ? NULL : fdopen(dup(fd), "w");
    if (out) c->write_input(out, c->context);
    if (out && fclose(out) == 0 && lseek(fd, 0, SEEK_SET) == 0) return fd;
    if (fd >= 0) close(fd);
    return -1;
}

/* The command leads a process group, which the kernel kills when an end of `lifeline` closes. From
 * the exec on only cleave holds those ends, so that covers kill -9 of cleave too. */
static _Noreturn void become(const char *text, int input, int output, const int lifeline[2]) {
    setpgid(0, 0);
    for (int i = 0; i < 2; i++) {
        fcntl(lifeline[i], F_SETOWN, -getpid());
        fcntl(lifeline[i], F_SETSIG, SIGKILL);
        fcntl(lifeline[i], F_SETFL, O_ASYNC);
    }
    system_reset_signals();
    signal(SIGTTOU, SIG_IGN); /* It may write to the terminal from the background. */
    dup2(input, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    closefrom(STDERR_FILENO + 1);
    execl("/bin/sh", "sh", "-c", text, (char *)NULL);
    _exit(127);
}

/* Reads what is there. At the end of the output it makes `from` a descriptor that poll ignores. */
static void drain(struct pollfd *from, buffer *output) {
    while (from->fd >= 0 && output->size <= MAX_OUTPUT_BYTES) {
        ssize_t size = read(from->fd, buffer_reserve(output, READ_BYTES), READ_BYTES);
        if (size == 0) from->fd = -1;
        if (size <= 0) return;
        output->size += (size_t)size;
    }
}

static bool await_end(const shell_command *c, pid_t pid, int fd, buffer *output, int *status,
                      error *err) {
    uint64_t started_ns = uv_hrtime();
    struct pollfd from = {fd, POLLIN};
    sigset_t only_child;
    sigemptyset(&only_child);
    sigaddset(&only_child, SIGCHLD);
    fcntl(fd, F_SETFL, O_NONBLOCK);
    for (;;) {
        bool ended = waitpid(pid, status, WNOHANG) != 0;
        drain(&from, output);
        if (output->size > MAX_OUTPUT_BYTES) return error_set(err, "it printed over 256 MiB");
        if (ended) return true;
        if ((uv_hrtime() - started_ns) / 1000000 > c->timeout_ms)
            return error_set(err, "it timed out after %g s (--round-timeout)",
                             (double)c->timeout_ms / 1000);
        if (ppoll(&from, 1, &(struct timespec){0, TICK_NS}, &only_child) < 0)
            return error_set(err, "it was interrupted");
    }
}

bool shell_command_run(const shell_command *c, buffer *output, int *status, error *err) {
    int input = make_input(c), printed[2] = {-1, -1}, lifeline[2] = {-1, -1};
    bool ready = input >= 0 && pipe2(printed, O_CLOEXEC) == 0 && pipe2(lifeline, O_CLOEXEC) == 0;
    pid_t pid = ready ? fork() : -1;
    if (pid == 0) become(c->text, input, printed[1], lifeline);
    if (pid < 0) error_set(err, "it cannot be started: %s", strerror(errno));
    close(input);
    close(printed[1]);
    bool ended = pid > 0 && await_end(c, pid, printed[0], output, status, err);
    close(printed[0]);
    close(lifeline[0]);
    close(lifeline[1]);
    if (pid > 0 && !ended) TEMP_FAILURE_RETRY(waitpid(pid, NULL, 0));
    return ended;
}
