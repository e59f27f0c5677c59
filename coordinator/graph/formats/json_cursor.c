#include "graph/formats/json_cursor.h"

#include <ctype.h>
#include <stdlib.h>

#include "graph/formats/reading.h"

static void skip(json_cursor *j, size_t count) { j->in->rest = text_after(j->in->rest, count); }

static bool fail(json_cursor *j, const char *expected) {
    bytes rest = j->in->rest;
    if (j->failed) return false;
    j->failed = true;
    if (!rest.size) return source_fail(j->in, "the file is cut short: the JSON is not closed");
    return source_fail(j->in, "the JSON should have %s at %s", expected,
                       text_quote(text_next_word(&rest)).text);
}

uint8_t json_peek(json_cursor *j) {
    while (j->in->rest.size && text_is_space(j->in->rest.data[0])) skip(j, 1);
    if (!j->in->rest.size) return 0;
    j->in->at = j->in->rest.data;
    return j->in->rest.data[0];
}

static bool accept(json_cursor *j, char c) {
    if (j->failed || json_peek(j) != (uint8_t)c) return false;
    skip(j, 1);
    return true;
}

bool json_enter(json_cursor *j, char bracket) {
    j->at_first = true;
    return accept(j, bracket) || fail(j, bracket == '[' ? "a list" : "an object");
}

static bool next_before(json_cursor *j, char closing) {
    bool first = j->at_first;
    j->at_first = false;
    if (j->failed || accept(j, closing)) return false;
    return first || accept(j, ',') || fail(j, "a comma or a closing bracket");
}

static bool pass_string(json_cursor *j) {
    if (!accept(j, '"')) return fail(j, "a string");
    const bytes *rest = &j->in->rest;
    while (rest->size && rest->data[0] != '"')
        skip(j, rest->data[0] == '\\' && rest->size > 1 ? 2 : 1);
    return accept(j, '"') || fail(j, "a quote");
}

bool json_next_item(json_cursor *j) { return next_before(j, ']'); }

bool json_next_member(json_cursor *j, bytes *key) {
    if (!next_before(j, '}')) return false;
    json_peek(j);
    const uint8_t *start = j->in->rest.data;
    if (!pass_string(j)) return false;
    *key = (bytes){start + 1, (size_t)(j->in->rest.data - start) - 2};
    return accept(j, ':') || fail(j, "a colon");
}

static bool pass_word(json_cursor *j) {
    bytes rest = j->in->rest, word = {rest.data, 0};
    while (word.size < rest.size &&
           (isalnum(rest.data[word.size]) || strchr("+-.", rest.data[word.size])))
        word.size++;
    if (!text_is_numeric(word) && !text_is_among(word, "true false null NaN Infinity -Infinity"))
        return fail(j, "a value");
    skip(j, word.size);
    return true;
}

static bool pass_value(json_cursor *j, int depth) {
    uint8_t first = json_peek(j);
    if (first != '[' && first != '{') return first == '"' ? pass_string(j) : pass_word(j);
    if (depth > MAX_NESTING) {
        j->failed = true;
        return source_fail(j->in, "the JSON is nested over %d deep", MAX_NESTING);
    }
    json_enter(j, (char)first);
    for (bytes key; first == '[' ? json_next_item(j) : json_next_member(j, &key);)
        pass_value(j, depth + 1);
    return !j->failed;
}

bool json_take(json_cursor *j, bytes *value) {
    json_peek(j);
    const uint8_t *start = j->in->rest.data;
    if (j->failed || !pass_value(j, 1)) return false;
    *value = (bytes){start, (size_t)(j->in->rest.data - start)};
    return true;
}

/* ---- Spelling ---- */

/* Takes \uXXXX from the front. */
static bool take_unit(bytes *text, uint64_t *unit) {
    char digits[5] = "";
    if (text->size < 6 || memcmp(text->data, "\\u", 2) != 0) return false;
    memcpy(digits, text->data + 2, 4);
    if (strspn(digits, "0123456789abcdefABCDEF") != 4) return false;
    *unit = strtoul(digits, NULL, 16);
    *text = text_after(*text, 6);
    return true;
}

/* An escape that stands for no character is kept as it is written. */
static void take_escape(bytes *text, buffer *out) {
    static const char letters[] = "bfnrt\"\\/", meanings[] = "\b\f\n\r\t\"\\/";
    const char *letter = strchr(letters, text->data[1]);
    bytes after = *text;
    uint64_t code = 0, low = 0;
    if (letter) {
        code = (uint8_t)meanings[letter - letters];
        after = text_after(after, 2);
    } else if (take_unit(&after, &code) && code >> 10 == 0x36 && take_unit(&after, &low) &&
               low >> 10 == 0x37) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (!text_append_character(out, code)) {
        buffer_append(out, text->data, 1);
        after = text_after(*text, 1);
    }
    *text = after;
}

/* Appends the string that starts at the front, and takes it off. */
static void take_string(bytes *text, buffer *out) {
    for (*text = text_after(*text, 1); text->data[0] != '"';) {
        if (text->data[0] == '\\') {
            take_escape(text, out);
            continue;
        }
        buffer_append(out, text->data, 1);
        *text = text_after(*text, 1);
    }
    *text = text_after(*text, 1);
}

static void spell_tuple(bytes value, buffer *out) {
    while (value.size) {
        uint8_t c = value.data[0];
        if (c == '"') {
            buffer_append(out, "'", 1);
            take_string(&value, out);
            buffer_append(out, "'", 1);
            continue;
        }
        if (!text_is_space(c)) text_append_character(out, c == '[' ? '(' : c == ']' ? ')' : c);
        if (c == ',') buffer_append(out, " ", 1);
        value = text_after(value, 1);
    }
}

bytes json_spell(bytes value, buffer *room) {
    if (!text_starts(value, "\"") && !text_starts(value, "[")) return value;
    buffer_clear(room);
    buffer_reserve(room, 1);
    if (value.data[0] == '"')
        take_string(&value, room);
    else
        spell_tuple(value, room);
    return buffer_view(room);
}
