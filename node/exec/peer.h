/* A program of the user's as a child process, with which one line is exchanged for another. */
#pragma once

#include <sys/types.h>

#include "support/buffer.h"
#include "support/error.h"

typedef struct {
    pid_t pid;
    int fd; /* The program's standard input and output. */
    buffer answer;
    bool ended; /* The program ended before it answered. */
    int status; /* Its exit status then, or 128 plus the signal, as in a shell. */
} peer;

/* `command` goes to the shell. */
bool peer_start(peer *p, const char *command, error *err);
/* Blocks until p->answer holds a whole line. */
bool peer_ask(peer *p, const char *line, error *err);
/* Gives the program a moment to exit by itself, and returns its wait status. */
int peer_finish(peer *p);
