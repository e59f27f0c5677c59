#include "text/row.h"

static bool ends_field(uint8_t c, char delimiter) {
    return delimiter == ' ' ? text_is_space(c) : c == (uint8_t)delimiter || c == '\n';
}

static void skip_padding(bytes *text, char delimiter) {
    while (text->size && text->data[0] != '\n' && text_is_space(text->data[0]) &&
           (delimiter == ' ' || text->data[0] != (uint8_t)delimiter))
        *text = text_after(*text, 1);
}

/* The place of the quote that closes the one at the front, or the size of the text. */
static size_t find_closing(bytes text, char delimiter) {
    size_t at = 1;
    for (; at < text.size && (delimiter != ' ' || text.data[at] != '\n'); at++) {
        if (text.data[at] != '"') continue;
        if (at + 1 == text.size || text.data[at + 1] != '"') return at;
        at++;
    }
    return text.size;
}

/* A quote that does not enclose a whole field is an ordinary character. */
static bool take_quoted(row *r, bytes *text, char delimiter, bytes *field) {
    size_t closing = find_closing(*text, delimiter);
    r->unclosed |= closing == text->size && delimiter != ' ';
    if (closing == text->size) return false;
    bytes after = text_after(*text, closing + 1);
    if (delimiter != ' ') skip_padding(&after, delimiter);
    if (after.size && !ends_field(after.data[0], delimiter)) return false;
    *field = (bytes){text->data + 1, closing - 1};
    *text = after;
    return true;
}

static void undouble_quotes(row *r, uint64_t quoted_fields) {
    size_t room = 0;
    for (size_t i = 0; i < row_kept(r); i++) room += r->fields[i].size;
    buffer_clear(&r->unquoted);
    uint8_t *out = buffer_reserve(&r->unquoted, room);
    for (size_t i = 0; i < row_kept(r); i++) {
        bytes field = r->fields[i];
        if (!(quoted_fields >> i & 1)) continue;
        r->fields[i] = (bytes){out, 0};
        for (size_t at = 0; at < field.size; at += field.data[at] == '"' ? 2 : 1)
            out[r->fields[i].size++] = field.data[at];
        out += r->fields[i].size;
    }
}

/* The size of the brackets at the front, with all between them, or 0 if the line ends first. */
static size_t measure_brackets(bytes text) {
    uint8_t opening = text.data[0], closing = opening == '(' ? ')' : opening == '[' ? ']' : '}';
    for (size_t at = 0, depth = 0; at < text.size && text.data[at] != '\n'; at++) {
        depth += text.data[at] == opening;
        if (text.data[at] == closing && --depth == 0) return at + 1;
    }
    return 0;
}

/* The first `size` bytes belong to the field, whatever they are. */
static bytes take_plain(bytes *text, char delimiter, size_t size) {
    while (delimiter == ' ' && size < text->size && text->data[size] > ' ')
        size++; /* The usual case. */
    while (size < text->size && !ends_field(text->data[size], delimiter)) size++;
    bytes field = {text->data, size};
    *text = text_after(*text, size);
    return delimiter == ' ' ? field : text_trim(field);
}

/* Reads a row such as "17 42" or "ann,bo,3" quickly, and leaves any other row alone. Most rows are
 * like that: no field is empty, and none has padding, quotes or brackets. */
static bool read_simple(row *r, bytes *text, uint8_t delimiter) {
    const uint8_t *at = text->data, *end = at + text->size;
    for (size_t count = 0; count < ROW_MAX_FIELDS; at++) {
        const uint8_t *start = at;
        while (at < end && (int8_t)*at > '"' && *at != delimiter) at++;
        if (at == start || at == end || *start == '(' || *start == '[' || *start == '{') break;
        r->fields[count++] = (bytes){start, (size_t)(at - start)};
        if (*at == delimiter) continue;
        if (*at != '\n') break;
        r->count = r->filled = count;
        *text = (bytes){at + 1, (size_t)(end - at - 1)};
        return true;
    }
    return false;
}

bool row_read(row *r, source *in, char delimiter) {
    bytes *text = &in->rest;
    uint64_t quoted_fields = 0;
    bool brackets = r->keeps_brackets; /* Until one is left open. */
    if (text->size == 0) return false;
    in->at = text->data;
    r->count = r->filled = 0;
    r->unclosed = false;
    if (read_simple(r, text, (uint8_t)delimiter)) return true;
    for (bool more = true; more;) {
        bytes field;
        skip_padding(text, delimiter);
        bool in_quotes = text->size && text->data[0] == '"' && !r->unclosed &&
                         take_quoted(r, text, delimiter, &field);
        size_t bracketed = 0;
        if (!in_quotes && brackets && text->size &&
            (row_starts_tuple(*text) || text->data[0] == '{'))
            brackets = (bracketed = measure_brackets(*text)) > 0;
        if (!in_quotes) field = take_plain(text, delimiter, bracketed);
        if (r->count < ROW_MAX_FIELDS) {
            r->fields[r->count] = field;
            quoted_fields |= (uint64_t)in_quotes << r->count;
        }
        r->count += field.size || in_quotes || delimiter != ' ';
        r->filled += field.size > 0;
        more = text->size && text->data[0] != '\n';
        if (text->size) *text = text_after(*text, 1);
    }
    if (quoted_fields) undouble_quotes(r, quoted_fields);
    return true;
}
