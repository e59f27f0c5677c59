#include "graph/formats/dot_lexer.h"

#include <ctype.h>

static void skip(bytes *rest, size_t count) { *rest = text_after(*rest, count); }

static void skip_blanks(bytes *rest) {
    while (rest->size) {
        if (text_is_space(rest->data[0])) {
            skip(rest, 1);
        } else if (rest->data[0] == '#' || text_starts(*rest, "//")) {
            text_next_field(rest, '\n');
        } else if (text_starts(*rest, "/*")) {
            const uint8_t *end = memmem(rest->data + 2, rest->size - 2, "*/", 2);
            skip(rest, end ? (size_t)(end + 2 - rest->data) : rest->size);
        } else {
            return;
        }
    }
}

/* Only \" and a backslash at the end of a line mean anything here. */
static bool take_quoted(bytes *rest, buffer *out) {
    for (skip(rest, 1); rest->size && rest->data[0] != '"';) {
        size_t size = rest->data[0] == '\\' && rest->size > 1 ? 2 : 1;
        bool quote = size == 2 && rest->data[1] == '"';
        if (size == 1 || rest->data[1] != '\n')
            buffer_append(out, rest->data + quote, size - quote);
        skip(rest, size);
    }
    if (!rest->size) return false;
    skip(rest, 1);
    return true;
}

static bool take_html(bytes *rest, buffer *out) {
    for (size_t at = 0, depth = 0; at < rest->size; at++) {
        depth += rest->data[at] == '<';
        if (rest->data[at] != '>' || --depth > 0) continue;
        buffer_append(out, rest->data + 1, at - 1);
        skip(rest, at + 1);
        return true;
    }
    skip(rest, rest->size);
    return false;
}

/* Strings of both kinds can be joined with +. */
static bool take_string(bytes *rest, buffer *out) {
    while (rest->data[0] == '<' ? take_html(rest, out) : take_quoted(rest, out)) {
        bytes ahead = *rest;
        skip_blanks(&ahead);
        if (!text_starts(ahead, "+")) return true;
        skip(&ahead, 1);
        skip_blanks(&ahead);
        if (!text_starts(ahead, "\"") && !text_starts(ahead, "<")) return true;
        *rest = ahead;
    }
    return false;
}

static bool is_word_byte(uint8_t c) { return isalnum(c) || c == '_' || c == '.' || c >= 0x80; }

static int take_token(bytes *rest, buffer *out) {
    uint8_t first = rest->data[0];
    if (first == '"' || first == '<') return take_string(rest, out) ? DOT_STRING : DOT_END;
    bool edge = text_starts(*rest, "--") || text_starts(*rest, "->"),
         word = !edge && (is_word_byte(first) || first == '-');
    size_t size = edge ? 2 : 1;
    while (word && size < rest->size && is_word_byte(rest->data[size])) size++;
    buffer_append(out, rest->data, size);
    skip(rest, size);
    if (first == '-' && word && !text_is_numeric(buffer_view(out))) return '-';
    return edge ? DOT_EDGE : word ? DOT_WORD : first;
}

void dot_advance(dot_lexer *l) {
    bytes *rest = &l->in->rest;
    buffer_clear(&l->text);
    buffer_reserve(&l->text, 1);
    skip_blanks(rest);
    if (rest->size) l->in->at = rest->data;
    l->kind = rest->size ? take_token(rest, &l->text) : DOT_END;
}
