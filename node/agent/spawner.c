#include "agent/spawner.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "agent/family.h"
#include "support/memory.h"

typedef struct {
    pid_t reap; /* Or 0, to start a process. */
    process_place place;
} request;

typedef struct {
    int error_number;
    int value; /* A pid or a wait status. */
} reply;

typedef struct {
    alignas(struct cmsghdr) char bytes[CMSG_SPACE(sizeof(int))];
} fd_envelope;

/* ---- The spawner's side ---- */

typedef struct {
    int agent_fd;
    const program_set *programs;
    pid_t *children;
    size_t count, capacity;
} spawner_state;

/* The spawner blocks these signals and does not ignore them, so that a child need only unblock them
 * to treat them as the agent did when it started. */
static void mask_ending_signals(int how) {
    sigset_t endings;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    sigaddset(&endings, SIGHUP);
    sigprocmask(how, &endings, NULL);
}

static void send_reply(const spawner_state *state, reply r, int fd) {
    fd_envelope envelope = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){&r, sizeof r}, .msg_iovlen = 1};
    if (fd >= 0) {
        message.msg_control = &envelope;
        message.msg_controllen = sizeof envelope;
        struct cmsghdr *header = CMSG_FIRSTHDR(&message);
        header->cmsg_len = CMSG_LEN(sizeof fd);
        header->cmsg_level = SOL_SOCKET;
        header->cmsg_type = SCM_RIGHTS;
        memcpy(CMSG_DATA(header), &fd, sizeof fd);
    }
    if (sendmsg(state->agent_fd, &message, 0) >= 0) return;
    r.error_number = errno; /* The kernel limits the descriptors that are on their way. */
    send(state->agent_fd, &r, sizeof r, 0);
}

static void start_child(spawner_state *state, const process_place *place) {
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) {
        send_reply(state, (reply){.error_number = errno}, -1);
        return;
    }
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent) _exit(STATUS_FAILED);
        mask_ending_signals(SIG_UNBLOCK);
        close(state->agent_fd);
        close(pair[0]);
        process_main(pair[1], place, state->programs);
    }
    reply r = {pid < 0 ? errno : 0, pid};
    close(pair[1]);
    send_reply(state, r, pid < 0 ? -1 : pair[0]);
    close(pair[0]);
    if (pid < 0) return;
    state->children = memory_grow(state->children, &state->capacity, state->count + 1, sizeof pid);
    state->children[state->count++] = pid;
}

static void reap_child(spawner_state *state, pid_t pid) {
    reply r = {.error_number = ECHILD};
    for (size_t i = 0; i < state->count && r.error_number; i++) {
        if (state->children[i] != pid) continue;
        state->children[i] = state->children[--state->count];
        family_kill(pid);
        r.value = family_reap(pid);
        r.error_number = 0;
    }
    send_reply(state, r, -1);
}

static _Noreturn void serve(int agent_fd, const program_set *programs) {
    spawner_state state = {.agent_fd = agent_fd, .programs = programs};
    mask_ending_signals(SIG_BLOCK); /* The spawner outlives the agent, to clean up. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int nothing = open("/dev/null", O_RDONLY);
    if (nothing > 0 && dup2(nothing, STDIN_FILENO) >= 0) close(nothing);
    for (request r; read(agent_fd, &r, sizeof r) == sizeof r;) {
        if (r.reap)
            reap_child(&state, r.reap);
        else
            start_child(&state, &r.place);
    }
    for (size_t i = 0; i < state.count; i++) family_kill(state.children[i]);
    for (size_t i = 0; i < state.count; i++) family_reap(state.children[i]);
    _exit(STATUS_OK);
}

/* ---- The agent's side ---- */

bool spawner_open(spawner *s, const program_set *programs, error *err) {
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) != 0)
        return error_set(err, "cannot open a socket: %s (see ulimit -n)", strerror(errno));
    signal(SIGCHLD, SIG_DFL);         /* If it were ignored, the kernel would reap the children. */
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* In case the spawner is killed. */
    *s = (spawner){fork(), pair[0]};
    if (s->pid < 0)
        return error_set(err, "cannot start a process: %s (see ulimit -u)", strerror(errno));
    close(pair[s->pid ? 1 : 0]);
    if (s->pid == 0) serve(pair[1], programs);
    return true;
}

/* If the spawner has died, take_reply finds that out. */
static void ask(spawner *s, const request *question) {
    TEMP_FAILURE_RETRY(send(s->fd, question, sizeof *question, 0));
}

static bool take_reply(spawner *s, int *value, int *fd, error *err) {
    reply r = {0};
    fd_envelope envelope;
    struct msghdr message = {.msg_iov = &(struct iovec){&r, sizeof r},
                             .msg_iovlen = 1,
                             .msg_control = &envelope,
                             .msg_controllen = sizeof envelope};
    if (TEMP_FAILURE_RETRY(recvmsg(s->fd, &message, MSG_CMSG_CLOEXEC)) != sizeof r)
        return error_set(err, "the parent of the vertex processes has died");
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    if (fd && header)
        memcpy(fd, CMSG_DATA(header), sizeof *fd);
    else if (fd && !r.error_number)
        r.error_number = EMFILE;
    *value = r.value;
    return !r.error_number || error_set(err, "%s", strerror(r.error_number));
}

void spawner_order(spawner *s, const process_place *place) { ask(s, &(request){.place = *place}); }

bool spawner_collect(spawner *s, pid_t *pid, int *fd, error *err) {
    return take_reply(s, pid, fd, err) || error_context(err, "cannot start a vertex process");
}

bool spawner_reap(spawner *s, pid_t pid, int *status, error *err) {
    ask(s, &(request){.reap = pid});
    return take_reply(s, status, NULL, err);
}

void spawner_close(spawner *s) {
    close(s->fd);
    TEMP_FAILURE_RETRY(waitpid(s->pid, NULL, 0));
}

void spawner_reap_orphan(pid_t pid) {
    if (waitid(P_PID, (id_t)pid, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT) != 0) return;
    family_kill(pid);
    family_reap(pid);
}
