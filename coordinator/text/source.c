#include "text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "text/decode.h"

enum { READ_BYTES = 1 << 20 };

static bool read_all(int fd, buffer *content, error *err) {
    for (;;) {
        ssize_t size =
            TEMP_FAILURE_RETRY(read(fd, buffer_reserve(content, READ_BYTES), READ_BYTES));
        if (size <= 0) return size == 0 || error_set(err, "%s", strerror(errno));
        content->size += (size_t)size;
        if (content->size > MAX_TEXT_BYTES) return error_set(err, "it is over the limit of 4 GiB");
    }
}

static void unify_line_ends(buffer *text) {
    uint8_t *out = memchr(text->data, '\r', text->size), *end = text->data + text->size;
    if (!out) return;
    for (const uint8_t *in = out; in < end; in++) {
        bool doubled = end - in > 2 && memcmp(in, "\r\r\n", 3) == 0; /* Converted twice. */
        if (*in != '\r' || (!doubled && (in + 1 == end || in[1] != '\n')))
            *out++ = *in == '\r' ? '\n' : *in;
    }
    text->size = (size_t)(out - text->data);
}

/* Files that were joined have a byte-order mark each, and old ones end in Ctrl-Z. */
static void drop_marks(buffer *text) {
    static const char mark[] = "\xef\xbb\xbf";
    if (text->size && text->data[text->size - 1] == 0x1a) text->size--;
    uint8_t *out = memchr(text->data, mark[0], text->size), *end = text->data + text->size;
    if (!out) return;
    for (const uint8_t *in = out; in < end;) {
        if (end - in >= 3 && memcmp(in, mark, 3) == 0)
            in += 3;
        else
            *out++ = *in++;
    }
    text->size = (size_t)(out - text->data);
}

bool source_adopt(source *s, const char *name, buffer content, const char *member,
                  const char *encoding, error *err) {
    *s = (source){name, content, .err = err};
    buffer_reserve(&s->content, 1);
    if (!unpack_check_name(buffer_view(&s->content), name, err) ||
        !unpack(&s->content, member, &s->member, err) ||
        !decode_text(&s->content, encoding, &s->guessed, err)) {
        source_close(s);
        return error_context(err, "%s", name);
    }
    unify_line_ends(&s->content);
    drop_marks(&s->content);
    s->rest = buffer_view(&s->content);
    s->at = memchr(s->rest.data, '\0', s->rest.size);
    if (s->at) {
        source_fail(s, "it holds a NUL byte, so it is not a text file");
        source_close(s);
        return false;
    }
    s->at = s->rest.data;
    return true;
}

bool source_open(source *s, const char *path, const char *member, const char *encoding,
                 error *err) {
    bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "standard input" : path;
    int fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return error_set(err, "cannot open %s: %s", path, strerror(errno));
    buffer content = {0};
    bool whole = read_all(fd, &content, err);
    if (!piped) close(fd);
    if (whole) return source_adopt(s, name, content, member, encoding, err);
    buffer_free(&content);
    return error_context(err, "cannot read %s", name);
}

void source_close(source *s) { buffer_free(&s->content); }

bytes source_extension(const source *s) {
    return text_extension(*s->member.text ? s->member.text : s->name);
}

bool source_next_line(source *s, bytes *line) {
    if (s->rest.size == 0) return false;
    *line = text_next_field(&s->rest, '\n');
    s->at = line->data;
    return true;
}

bool source_next_content(source *s, const char *comment_marks, bytes *line) {
    while (source_next_line(s, line)) {
        *line = text_trim(*line);
        if (line->size && !strchr(comment_marks, line->data[0])) return true;
    }
    return false;
}

bool source_ends_in_newline(const source *s) { return text_ends(buffer_view(&s->content), "\n"); }

bool source_is_at_last_line(const source *s) {
    bytes rest = text_after(buffer_view(&s->content), (size_t)(s->at - s->content.data));
    text_next_field(&rest, '\n');
    return !rest.size;
}

uint32_t source_line(source *s) {
    size_t place = (size_t)(s->at - s->content.data);
    if (place < s->counted_bytes) s->counted_bytes = s->counted_lines = 0;
    while (s->counted_bytes < place)
        s->counted_lines += s->content.data[s->counted_bytes++] == '\n';
    return s->counted_lines + 1;
}

bool source_fail(const source *s, const char *format, ...) {
    source copy = *s;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->err->text, sizeof s->err->text, format, arguments);
    va_end(arguments);
    if (*s->member.text)
        return error_context(s->err, "%s, %s:%u", s->name,
                             text_quote(text_view(s->member.text)).text, source_line(&copy));
    return error_context(s->err, "%s:%u", s->name, source_line(&copy));
}
