/* Errors are sentences. The function that finds one names the cause, and callers add the place. */
#pragma once

#include <stdbool.h>

/* The exit statuses of `cleave` and `cleave-node`. */
enum { STATUS_OK = 0, STATUS_UNVERIFIED = 1, STATUS_BAD_INPUT = 2, STATUS_FAILED = 3 };

typedef struct {
    char text[1024];
} error;

/* All return false, so that a check can end in `return error_set(...)`. */
bool error_set(error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Puts "CONTEXT: " in front of the text. */
bool error_context(error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool error_append(error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));
