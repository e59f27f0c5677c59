/* The characters of UTF-8 text, and how a message quotes a user's words. */
#pragma once

#include <string.h>

#include "support/buffer.h"

static inline bytes text_view(const char *text) {
    return (bytes){(const uint8_t *)text, strlen(text)};
}

static inline bytes text_after(bytes text, size_t count) {
    return (bytes){text.data + count, text.size - count};
}

/* The length of the valid UTF-8 character at the front, or 0. */
size_t text_character_bytes(bytes text);
/* The length of the control character at the front (C0, DEL or C1), or 0. */
size_t text_control_bytes(bytes text);

/* Replaces each byte that is not UTF-8 with a question mark, in place, as JSON needs. */
char *text_make_utf8(char *text);

/* For a message: in quotes, with control characters escaped, and cut short if it is long. It is
 * returned by value, so `text_quote(word).text` can be a printf argument. */
typedef struct {
    char text[128];
} quoted;
quoted text_quote(bytes text);
