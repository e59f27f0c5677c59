/* Runs a shell command of the user's to its end. Nothing that it starts outlives it, or cleave. */
#pragma once

#include "support/buffer.h"
#include "text/file.h"

typedef struct {
    const char *text;
    file_writer *write_input; /* Gives its standard input. */
    const void *context;
    uint64_t timeout_ms;
} shell_command;

/* Appends its standard output to `output` and gives its wait status. Its standard error is ours. */
bool shell_command_run(const shell_command *c, buffer *output, int *status, error *err);
