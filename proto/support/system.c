#include "support/system.h"

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

static void raise_soft_limit(__rlimit_resource_t resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(resource, &limit);
}

bool system_prepare(error *err) {
    for (int fd = 0; fd <= STDERR_FILENO; fd++) /* libuv aborts if a socket gets such a number. */
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) != fd)
            return error_set(err, "cannot open /dev/null");
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    raise_soft_limit(RLIMIT_NOFILE);
    raise_soft_limit(RLIMIT_NPROC);
    setenv("UV_USE_IO_URING", "0", 1); /* Newer libuv would give each vertex a kernel thread. */
    return sodium_init() >= 0 || error_set(err, "libsodium cannot start");
}

uint32_t system_cores(void) {
    cpu_set_t allowed;
    bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    return (uint32_t)(known ? CPU_COUNT(&allowed) : get_nprocs());
}

void system_reset_signals(void) {
    sigset_t none;
    sigemptyset(&none);
    for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

void system_watch_signal(uv_loop_t *loop, uv_signal_t *handle, uv_signal_cb callback, int number) {
    struct sigaction current;
    sigaction(number, NULL, &current);
    if (number == SIGHUP && current.sa_handler == SIG_IGN) return;
    uv_signal_init(loop, handle);
    uv_signal_start(handle, callback, number);
}

static void close_handle(uv_handle_t *handle, void *unused) {
    (void)unused;
    if (!uv_is_closing(handle)) uv_close(handle, NULL);
}

void system_close_loop(uv_loop_t *loop) {
    uv_walk(loop, close_handle, NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    uv_loop_close(loop);
}

ending system_describe_ending(int exit_status, int signal) {
    ending e;
    const char *name = signal ? sigabbrev_np(signal) : NULL;
    if (name)
        snprintf(e.text, sizeof e.text, "was killed by SIG%s", name);
    else if (signal)
        snprintf(e.text, sizeof e.text, "was killed by signal %d", signal);
    else
        snprintf(e.text, sizeof e.text, "exited with status %d", exit_status);
    return e;
}
