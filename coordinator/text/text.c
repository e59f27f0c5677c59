#include "text/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

static size_t space_bytes(const uint8_t *at, size_t size, bool backward) {
    if (size >= 2 && memcmp(backward ? at + size - 2 : at, "\xc2\xa0", 2) == 0) return 2;
    return size && text_is_space(at[backward ? size - 1 : 0]);
}

bytes text_trim(bytes text) {
    for (size_t size; (size = space_bytes(text.data, text.size, false));)
        text = text_after(text, size);
    for (size_t size; (size = space_bytes(text.data, text.size, true));) text.size -= size;
    return text;
}

bool text_starts(bytes text, const char *prefix) {
    size_t size = strlen(prefix);
    return text.size >= size && (!size || strncasecmp((const char *)text.data, prefix, size) == 0);
}

bool text_ends(bytes text, const char *suffix) {
    size_t size = strlen(suffix);
    return text.size >= size && text_starts(text_after(text, text.size - size), suffix);
}

bool text_is(bytes text, const char *word) {
    return text.size == strlen(word) && text_starts(text, word);
}

bool text_is_among(bytes text, const char *words) {
    bytes rest = text_view(words);
    for (bytes word; (word = text_next_word(&rest)).size;)
        if (word.size == text.size &&
            strncasecmp((const char *)word.data, (const char *)text.data, word.size) == 0)
            return true;
    return false;
}

static bytes after_last_dot(bytes name) {
    const uint8_t *dot = memrchr(name.data, '.', name.size);
    return text_after(name, dot ? (size_t)(dot + 1 - name.data) : name.size);
}

bytes text_extension(const char *path) {
    bytes name = text_view(path), last = after_last_dot(name);
    if (text_is_among(last, "gz bz2 xz zst")) name.size -= last.size + 1;
    return after_last_dot(name);
}

bytes text_next_word(bytes *rest) {
    size_t start = 0;
    while (start < rest->size && text_is_space(rest->data[start])) start++;
    size_t end = start;
    while (end < rest->size && !text_is_space(rest->data[end])) end++;
    bytes word = {rest->data + start, end - start};
    *rest = text_after(*rest, end);
    return word;
}

size_t text_word_count(bytes text) {
    size_t count = 0;
    while (text_next_word(&text).size) count++;
    return count;
}

bytes text_next_field(bytes *rest, char separator) {
    const uint8_t *end = memchr(rest->data, separator, rest->size);
    bytes field = {rest->data, end ? (size_t)(end - rest->data) : rest->size};
    *rest = text_after(*rest, field.size + (end != NULL));
    return field;
}

bool text_to_number(bytes text, uint64_t *value) {
    *value = 0;
    for (const uint8_t *c = text.data; c < text.data + text.size; c++)
        if (*c < '0' || *c > '9' || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, *c - '0', value))
            return false;
    return text.size > 0;
}

/* How many bytes at the front are among `characters`. */
static size_t span(bytes text, const char *characters) {
    size_t size = 0;
    while (size < text.size && strchr(characters, text.data[size])) size++;
    return size;
}

bytes text_next_piece(bytes *rest, const char *separators) {
    *rest = text_after(*rest, span(*rest, separators));
    bytes piece = {rest->data, 0};
    while (piece.size < rest->size && !strchr(separators, rest->data[piece.size])) piece.size++;
    *rest = text_after(*rest, piece.size);
    return piece;
}

bool text_is_integer(bytes text) {
    bytes digits = text_after(text, text_starts(text, "-"));
    return digits.size && span(digits, "0123456789") == digits.size;
}

bool text_is_numeric(bytes text) {
    size_t start = span(text, "+-.");
    return span(text_after(text, start), "0123456789") &&
           span(text, "0123456789+-.,eE") == text.size;
}

bool text_is_address(bytes text) {
    return text_is_numeric(text) &&
           memchr(text.data, '.', text.size) != memrchr(text.data, '.', text.size);
}

bool text_is_zero(bytes text) {
    size_t size = span(text, "+-0.");
    return size && (size == text.size || strchr("eEdD", text.data[size]));
}

bool text_append_character(buffer *out, uint64_t code) {
    if (!code || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return false;
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    uint8_t encoded[4];
    for (size_t i = size - 1; i > 0; i--, code >>= 6) encoded[i] = 0x80 | (code & 0x3f);
    encoded[0] = (uint8_t)(size == 1 ? code : 0xff00U >> size | code);
    buffer_append(out, encoded, size);
    return true;
}

quoted text_number(uint64_t number) {
    quoted q;
    snprintf(q.text, sizeof q.text, "%" PRIu64, number);
    return q;
}

quoted text_count(uint64_t count) {
    char digits[24];
    quoted q = {""};
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    for (int i = 0, used = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) q.text[used++] = ',';
        q.text[used++] = digits[i];
    }
    return q;
}
