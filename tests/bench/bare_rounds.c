/* What `flood` costs in system calls alone: a process per vertex of a circulant graph of degree 8,
 * a loopback connection per edge, 16 plain bytes each way per round, and a barrier over TCP. A
 * vertex sleeps on the barrier only. Prints the set-up in seconds and a round in milliseconds.
 *
 * usage: bare_rounds VERTICES ROUNDS */
#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { DEGREE = 8, MESSAGE_BYTES = 16, SETUP_BARRIERS = 2 };

static in_port_t port; /* The barrier's, which each vertex uses too at an address of its own. */

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Place 0 is the barrier, and place v + 1 is vertex v. */
static int open_socket(long place, int listening) {
    struct sockaddr_in at = {AF_INET, port, {htonl(0x7f020001 + (uint32_t)place)}};
    struct sockaddr *generic = (struct sockaddr *)&at;
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (listening ? bind(fd, generic, sizeof at) || listen(fd, SOMAXCONN)
                  : connect(fd, generic, sizeof at))
        err(1, "place %ld", place);
    if (!port && getsockname(fd, generic, &(socklen_t){sizeof at}) == 0) port = at.sin_port;
    return fd;
}

static void tell(const int *sockets, long count) {
    static const char message[MESSAGE_BYTES];
    for (long i = 0; i < count; i++)
        if (write(sockets[i], message, sizeof message) < 0) err(1, "write");
}

static void hear(const int *sockets, long count) {
    char message[MESSAGE_BYTES];
    for (long i = 0; i < count; i++)
        if (recv(sockets[i], message, sizeof message, MSG_WAITALL) <= 0) errx(1, "a peer is gone");
}

static void meet(int barrier) {
    tell(&barrier, 1);
    hear(&barrier, 1);
}

static _Noreturn void be_vertex(long v, long vertices, long rounds) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    closefrom(STDERR_FILENO + 1);
    int edges[DEGREE], door = open_socket(v + 1, 1), barrier = open_socket(0, 0);
    meet(barrier);
    for (int i = 0; i < DEGREE / 2; i++) edges[i] = open_socket((v + i + 1) % vertices + 1, 0);
    for (int i = DEGREE / 2; i < DEGREE; i++) edges[i] = accept(door, NULL, NULL);
    meet(barrier);
    for (long round = 0; round < rounds; round++) {
        tell(edges, DEGREE);
        meet(barrier);
        hear(edges, DEGREE);
    }
    meet(barrier);
    _exit(0);
}

static void hold_barriers(const int *everyone, long vertices, long count) {
    for (long i = 0; i < count; i++) {
        hear(everyone, vertices);
        tell(everyone, vertices);
    }
}

int main(int argc, char **argv) {
    static int everyone[SOMAXCONN];
    long vertices = argc == 3 ? strtol(argv[1], NULL, 10) : 0;
    if (vertices <= DEGREE || vertices > SOMAXCONN) errx(2, "usage: bare_rounds VERTICES ROUNDS");
    long rounds = strtol(argv[2], NULL, 10);
    double start = seconds();
    int door = open_socket(0, 1);
    for (long v = 0; v < vertices; v++) {
        pid_t pid = fork();
        if (pid < 0) err(1, "fork");
        if (pid == 0) be_vertex(v, vertices, rounds);
    }
    for (long v = 0; v < vertices; v++) everyone[v] = accept(door, NULL, NULL);
    hold_barriers(everyone, vertices, SETUP_BARRIERS);
    double connected = seconds();
    hold_barriers(everyone, vertices, rounds + 1);
    printf("%f %f\n", connected - start, (seconds() - connected) * 1e3 / (double)rounds);
    while (wait(NULL) > 0) continue;
}
