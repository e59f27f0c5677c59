/* A text file in memory: unpacked, as UTF-8 with no NUL, and with lines that end in "\n". */
#pragma once

#include "support/error.h"
#include "text/text.h"
#include "text/unpack.h"

typedef struct {
    const char *name; /* What messages call the file. */
    buffer content;
    bytes rest;          /* What has not been read. */
    const uint8_t *at;   /* The place that a message names: by default the last line read. */
    const char *guessed; /* The code page that was assumed, or NULL. */
    error *err;
    size_t counted_bytes; /* Up to here, source_line has counted the ends of lines. */
    uint32_t counted_lines;
    member_name member; /* The file that was taken from an archive, or empty. */
} source;

/* The path "-" is standard input. `member` is NULL or the file to take from an archive. `encoding`
 * is a name that iconv knows, or NULL to find it out. On failure there is nothing to close. */
bool source_open(source *s, const char *path, const char *member, const char *encoding, error *err);
/* The same for bytes that the source takes over. */
bool source_adopt(source *s, const char *name, buffer content, const char *member,
                  const char *encoding, error *err);
void source_close(source *s);

/* The text_extension of the file, or of the one that was taken from an archive. */
bytes source_extension(const source *s);

/* Gives the next line without its end. */
bool source_next_line(source *s, bytes *line);
/* The same, trimmed, past empty lines and those that start with one of `comment_marks`. */
bool source_next_content(source *s, const char *comment_marks, bytes *line);
bool source_ends_in_newline(const source *s);
/* Whether `at` is in the last line. */
bool source_is_at_last_line(const source *s);

/* The number of the line that `at` is in. Calls in the file's order take linear time in all. */
uint32_t source_line(source *s);

/* Sets the error to "FILE:LINE: cause" and returns false. */
bool source_fail(const source *s, const char *format, ...) __attribute__((format(printf, 2, 3)));
