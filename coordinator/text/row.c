#include "text/row.h"

enum { SAMPLE_LINES = 100, SAMPLE_CELL_BYTES = 8192 };

/* ---- One field ---- */

static bool ends_field(uint8_t c, char delimiter) {
    return delimiter == ' ' ? text_is_space(c) : c == (uint8_t)delimiter || c == '\n';
}

static void skip_padding(bytes *text, char delimiter) {
    while (text->size && text->data[0] != '\n' && text_is_space(text->data[0]) &&
           (delimiter == ' ' || text->data[0] != (uint8_t)delimiter))
        *text = text_after(*text, 1);
}

/* The size of the quotes or brackets at the front with all between them, or 0 if they stay open. */
static size_t enclosed_bytes(bytes text, bool spans_lines) {
    static const char openings[] = "\"([{", closings[] = "\")]}";
    int opening = text.data[0], closing = (uint8_t)closings[strchr(openings, opening) - openings];
    for (size_t at = 1, depth = 1; at < text.size && (spans_lines || text.data[at] != '\n'); at++) {
        if (text.data[at] != closing)
            depth += text.data[at] == opening;
        else if (closing == '"' && at + 1 < text.size && text.data[at + 1] == '"')
            at++;
        else if (--depth == 0)
            return at + 1;
    }
    return 0;
}

/* Takes a field and its delimiter, and tells whether the field is in quotes. A quote that does not
 * enclose a whole field is an ordinary character. */
static inline bool take_field(cells *c, const char *openings, bytes *field) {
    skip_padding(&c->rest, c->delimiter);
    bytes text = c->rest;
    uint8_t first = text.size ? text.data[0] : 0;
    bool quote = first == '"',
         bracket = (first == '(' || first == '[' || first == '{') && strchr(openings, first);
    size_t size = 0;
    if (quote ? !c->has_open_quote : bracket && !c->has_open_bracket) {
        size = enclosed_bytes(text, quote && c->delimiter != ' ');
        c->has_open_quote |= !size && quote && c->delimiter != ' ';
        c->has_open_bracket |= !size && bracket;
    }
    bytes after = text_after(text, size);
    if (quote && c->delimiter != ' ') skip_padding(&after, c->delimiter);
    bool in_quotes = quote && size && (!after.size || ends_field(after.data[0], c->delimiter));
    size_t end = quote && !in_quotes ? 0 : size;
    while (end < text.size && !ends_field(text.data[end], c->delimiter)) end++;
    *field = in_quotes ? (bytes){text.data + 1, size - 2} : (bytes){text.data, end};
    if (!in_quotes && c->delimiter != ' ') *field = text_trim(*field);
    c->more = end < text.size && text.data[end] != '\n';
    c->rest = text_after(text, end + (end < text.size));
    return in_quotes;
}

/* Appends the field with one quote for each two. The buffer has room, so it does not move. */
static bytes undouble_quotes(bytes field, buffer *out) {
    size_t start = out->size;
    for (size_t at = 0; at < field.size; at += field.data[at] == '"' ? 2 : 1)
        out->data[out->size++] = field.data[at];
    return text_after(buffer_view(out), start);
}

/* ---- A row at a time ---- */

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
    if (in->rest.size == 0) return false;
    in->at = in->rest.data;
    r->count = r->filled = 0;
    r->unclosed = false;
    if (read_simple(r, &in->rest, (uint8_t)delimiter)) return true;
    cells c = {delimiter, .rest = in->rest, .more = true};
    bool in_quotes[ROW_MAX_FIELDS] = {false};
    for (bytes field; c.more;) {
        bool has_quotes = take_field(&c, r->keeps_brackets ? "([{" : "", &field);
        if (r->count < ROW_MAX_FIELDS)
            r->fields[r->count] = field, in_quotes[r->count] = has_quotes;
        r->count += field.size || has_quotes || delimiter != ' ';
        r->filled += field.size > 0;
    }
    buffer_clear(&r->unquoted);
    buffer_reserve(&r->unquoted, in->rest.size - c.rest.size);
    for (size_t i = 0; i < row_kept(r); i++)
        if (in_quotes[i]) r->fields[i] = undouble_quotes(r->fields[i], &r->unquoted);
    r->unclosed = c.has_open_quote;
    in->rest = c.rest;
    return true;
}

/* ---- A cell at a time ---- */

static bool holds_outside_cells(bytes line, char delimiter) {
    while (line.size && line.data[0] != (uint8_t)delimiter) {
        bytes sample = {line.data, line.size < SAMPLE_CELL_BYTES ? line.size : SAMPLE_CELL_BYTES};
        size_t size = strchr("\"(", line.data[0]) ? enclosed_bytes(sample, false) : 0;
        line = text_after(line, size ? size : 1);
    }
    return line.size;
}

char cells_find_delimiter(source in) {
    for (const char *delimiter = "\t;,"; *delimiter; delimiter++) {
        source sample = in;
        bytes line;
        for (int i = 0; i < SAMPLE_LINES && source_next_content(&sample, "#", &line); i++)
            if (holds_outside_cells(line, *delimiter)) return *delimiter;
    }
    return ' ';
}

void cells_start(cells *c, bytes line) {
    c->rest = c->delimiter == ' ' ? text_trim(line) : line;
    c->more = c->rest.size;
    c->has_open_quote = c->has_open_bracket = false;
}

bool cells_next_line(cells *c, source *in) {
    const char skipped[] = {(char)(c->skips_empty_rows ? c->delimiter : 0), 0};
    for (bytes line; source_next_line(in, &line);) {
        bytes content = text_trim(line);
        if (text_starts(content, "#") || !text_next_piece(&content, skipped).size) continue;
        cells_start(c, (bytes){line.data, line.size - c->drops_last_byte});
        return true;
    }
    return false;
}

bool cells_next(cells *c, bytes *cell) {
    if (!c->more) return false;
    if (!take_field(c, "(", cell)) {
        if (c->delimiter == ' ') *cell = text_trim(*cell); /* It may have no-break spaces. */
        return true;
    }
    buffer_clear(&c->unquoted);
    buffer_reserve(&c->unquoted, cell->size + 1);
    *cell = undouble_quotes(*cell, &c->unquoted);
    return true;
}

bool cells_next_filled(cells *c, bytes *cell) {
    while (cells_next(c, cell))
        if (cell->size) return true;
    return false;
}
