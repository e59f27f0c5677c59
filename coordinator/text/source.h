/* A text file in memory, as UTF-8 with no NUL, whose lines end in "\n". */
#pragma once

#include "support/error.h"
#include "text/text.h"

typedef struct {
    const char *name; /* For messages. */
    buffer content;
    bytes rest;        /* What has not been read. */
    const uint8_t *at; /* The place that a message names: by default the last line read. */
    error *err;
} source;

/* The path "-" is standard input. On failure there is nothing to close. */
bool source_open(source *s, const char *path, error *err);
void source_close(source *s);

/* Gives the next line without its end. */
bool source_next_line(source *s, bytes *line);

/* Sets the error to "FILE:LINE: cause" and returns false. */
bool source_fail(const source *s, const char *format, ...) __attribute__((format(printf, 2, 3)));
