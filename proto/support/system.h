/* What every cleave process asks of the operating system. */
#pragma once

#include <stdint.h>
#include <uv.h>

#include "support/error.h"

/* Starts libsodium, ignores SIGPIPE, and raises the soft limits on files and processes. */
bool system_prepare(error *err);

/* The cores that this process may use. */
uint32_t system_cores(void);

/* For a child that is about to run another program: leaves no signal ignored or blocked. */
void system_reset_signals(void);

/* Under nohup it leaves SIGHUP ignored. */
void system_watch_signal(uv_loop_t *loop, uv_signal_t *handle, uv_signal_cb callback, int number);

/* Closes every handle that is still open, lets the callbacks run, and closes the loop. */
void system_close_loop(uv_loop_t *loop);

/* "was killed by SIGKILL" or "exited with status 1". */
typedef struct {
    char text[64];
} ending;
ending system_describe_ending(int exit_status, int signal);
