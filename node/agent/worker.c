#include "agent/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "agent/family.h"
#include "frames.h"
#include "process/trial.h"
#include "support/system.h"
#include "wire.h"

enum { TICK_MS = 20, BOARD_BYTES = 1 << 30 };

/* Memory that a worker shares with its child, so that the answers so far survive the child. */
typedef struct {
    volatile uint64_t steps;
    bool complete; /* The child has nothing more to answer. */
    size_t size;
    uint8_t answers[];
} board;

typedef struct {
    int fd;
    const program_set *programs;
    board *board;
    buffer answer, framed;
} worker;

/* ---- The board ---- */

static void post_answer(worker *w) {
    buffer_clear(&w->framed);
    wire_put_bytes(&w->framed, buffer_view(&w->answer));
    memcpy(w->board->answers + w->board->size, w->framed.data, w->framed.size);
    w->board->size += w->framed.size;
}

static void post_failure(worker *w, trial_ending how, const char *cause) {
    wire_begin(&w->answer, how);
    wire_put_text(&w->answer, cause);
    post_answer(w);
}

/* ---- The child ---- */

static _Noreturn void run_batch(worker *w, wire_reader trials, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(STATUS_FAILED);
    close(w->fd);
    for (bool goes_on = true; goes_on && wire_more(&trials);) {
        goes_on = trial_run(wire_get_bytes(&trials), w->programs, &w->board->steps, &w->answer);
        if (w->board->size + w->answer.size + 2 * sizeof(error) > BOARD_BYTES) {
            post_failure(w, TRIAL_FAILED, "its outputs and its list of messages take over 1 GiB");
            break;
        }
        post_answer(w);
    }
    w->board->complete = true;
    _exit(STATUS_OK);
}

/* ---- The worker ---- */

static bool has_ended(pid_t pid) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

/* Waits until the child ends or the coordinator speaks. Gives false if a step takes too long. Time
 * is counted in ticks, so that a machine that stands still is not held against the program. */
static bool watch_child(const worker *w, pid_t pid, int lifeline, uint64_t step_ms) {
    struct pollfd events[] = {{w->fd, POLLIN}, {lifeline, POLLIN}};
    for (uint64_t steps = 0, waited_ms = 0; waited_ms <= step_ms; waited_ms += TICK_MS) {
        if (poll(events, 2, TICK_MS) > 0 || has_ended(pid)) return true;
        if (w->board->steps != steps) waited_ms = 0;
        steps = w->board->steps;
    }
    return false;
}

static bool serve_batch(worker *w, wire_reader batch, error *err) {
    uint64_t step_ms = wire_get(&batch);
    int lifeline[2];
    *w->board = (board){0};
    pid_t parent = getpid(), pid = pipe2(lifeline, O_CLOEXEC) == 0 ? fork() : -1;
    if (pid < 0) return error_set(err, "cannot start a process: %s", strerror(errno));
    if (pid == 0) run_batch(w, batch, parent);
    close(lifeline[1]);
    bool in_time = watch_child(w, pid, lifeline[0], step_ms);
    close(lifeline[0]);
    family_kill(pid);
    int status = family_reap(pid);
    error cause;
    error_set(&cause, "the program %s",
              in_time ? system_describe_ending(WEXITSTATUS(status),
                                               WIFSIGNALED(status) ? WTERMSIG(status) : 0)
                            .text
                      : "took longer than --round-timeout for one step");
    if (!w->board->complete) post_failure(w, in_time ? TRIAL_FAILED : TRIAL_HUNG, cause.text);
    return trials_send(w->fd, (bytes){w->board->answers, w->board->size});
}

/* What a program prints or dumps in thousands of runs helps nobody. The last run shows it. */
static void silence_programs(void) {
    int nothing = open("/dev/null", O_RDWR);
    for (int fd = STDIN_FILENO; nothing > STDERR_FILENO && fd <= STDERR_FILENO; fd++)
        dup2(nothing, fd);
    if (nothing > STDERR_FILENO) close(nothing);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
}

int worker_main(const program_set *programs, error *err) {
    if (!system_prepare(err)) return STATUS_FAILED;
    worker w = {fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), programs,
                mmap(NULL, sizeof(board) + BOARD_BYTES, PROT_READ | PROT_WRITE,
                     MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)};
    if (w.fd < 0 || w.board == MAP_FAILED) {
        error_set(err, "cannot prepare for the hunt: %s", strerror(errno));
        return STATUS_FAILED;
    }
    signal(SIGCHLD, SIG_DFL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    silence_programs();
    buffer frame = {0};
    wire_put(&frame, PROTOCOL_VERSION);
    for (bool goes_on = trials_send(w.fd, buffer_view(&frame)); goes_on;)
        goes_on = trials_receive(w.fd, &frame) &&
                  (!frame.size || serve_batch(&w, wire_read(buffer_view(&frame)), err));
    buffer_free(&frame);
    buffer_free(&w.answer);
    buffer_free(&w.framed);
    return *err->text ? STATUS_FAILED : STATUS_OK;
}
