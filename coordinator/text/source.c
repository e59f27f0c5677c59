#include "text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 20 };
#define MAX_SOURCE_BYTES ((size_t)4 << 30)

static bool read_all(source *s, int fd) {
    for (;;) {
        ssize_t size =
            TEMP_FAILURE_RETRY(read(fd, buffer_reserve(&s->content, READ_BYTES), READ_BYTES));
        if (size == 0) return true;
        if (size < 0) return error_set(s->err, "cannot read %s: %s", s->name, strerror(errno));
        s->content.size += (size_t)size;
        if (s->content.size > MAX_SOURCE_BYTES)
            return error_set(s->err, "%s is over the limit of 4 GiB", s->name);
    }
}

static void unify_line_ends(buffer *text) {
    uint8_t *out = memchr(text->data, '\r', text->size), *end = text->data + text->size;
    if (!out) return;
    for (const uint8_t *in = out; in < end; in++)
        if (*in != '\r' || in + 1 == end || in[1] != '\n') *out++ = *in == '\r' ? '\n' : *in;
    text->size = (size_t)(out - text->data);
}

static bool check_characters(source *s) {
    for (bytes text = s->rest; text.size;) {
        size_t size = text.data[0] < 0x80 ? 1 : text_character_bytes(text);
        s->at = text.data;
        if (!text.data[0]) return source_fail(s, "it holds a NUL byte, so it is not a text file");
        if (!size) return source_fail(s, "it is not valid UTF-8");
        text = text_after(text, size);
    }
    return true;
}

static bool decode(source *s) {
    unify_line_ends(&s->content);
    s->rest = buffer_view(&s->content);
    if (text_starts(s->rest, "\xef\xbb\xbf")) s->rest = text_after(s->rest, 3);
    return check_characters(s);
}

bool source_open(source *s, const char *path, error *err) {
    bool piped = strcmp(path, "-") == 0;
    *s = (source){.name = piped ? "standard input" : path, .err = err};
    int fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return error_set(err, "cannot open %s: %s", path, strerror(errno));
    bool opened = read_all(s, fd) && decode(s);
    if (!piped) close(fd);
    if (!opened) source_close(s);
    s->at = s->rest.data;
    return opened;
}

void source_close(source *s) { buffer_free(&s->content); }

bool source_next_line(source *s, bytes *line) {
    if (s->rest.size == 0) return false;
    *line = text_next_field(&s->rest, '\n');
    s->at = line->data;
    return true;
}

bool source_fail(const source *s, const char *format, ...) {
    size_t line = 1;
    for (const uint8_t *c = s->content.data; c < s->at; c++) line += *c == '\n';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->err->text, sizeof s->err->text, format, arguments);
    va_end(arguments);
    return error_context(s->err, "%s:%zu", s->name, line);
}
