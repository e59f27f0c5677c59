#include "graph/formats/cells.h"

#include "graph/builder.h"

enum { SAMPLE_LINES = 100 };

/* The length of the quoted text or the tuple at the front, or 0 if there is none. */
static size_t enclosed_bytes(bytes text) {
    if (!text.size || (text.data[0] != '"' && text.data[0] != '(')) return 0;
    bool in_quotes = text.data[0] == '"';
    for (size_t at = 1, depth = 1; at < text.size && at <= 2 * (size_t)MAX_LABEL_BYTES; at++) {
        uint8_t c = text.data[at];
        if (!in_quotes) depth += (size_t)((c == '(') - (c == ')'));
        if (!depth) return at + 1;
        if (!in_quotes || c != '"') continue;
        if (++at == text.size || text.data[at] != '"') return at;
    }
    return 0;
}

static bool holds_outside_cells(bytes line, char delimiter) {
    while (line.size && line.data[0] != (uint8_t)delimiter) {
        size_t size = enclosed_bytes(line);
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
}

static bool is_empty_row(const cells *c, bytes line) {
    while (line.size && line.data[0] == (uint8_t)c->delimiter) line = text_after(line, 1);
    return !line.size;
}

bool cells_next_line(cells *c, source *in) {
    for (bytes line; source_next_line(in, &line);) {
        bytes content = text_trim(line);
        if (!content.size || content.data[0] == '#' ||
            (c->skips_empty_rows && is_empty_row(c, content)))
            continue;
        line.size -= c->drops_last_byte;
        cells_start(c, line);
        return true;
    }
    return false;
}

static bytes unquote(cells *c, bytes cell) {
    buffer_clear(&c->unquoted);
    uint8_t *out = buffer_reserve(&c->unquoted, cell.size);
    for (size_t at = 1; at + 1 < cell.size; at += cell.data[at] == '"' ? 2 : 1)
        out[c->unquoted.size++] = cell.data[at];
    return buffer_view(&c->unquoted);
}

static bool ends_cell(const cells *c, uint8_t byte) {
    return c->delimiter == ' ' ? text_is_space(byte) : byte == (uint8_t)c->delimiter;
}

bool cells_next(cells *c, bytes *cell) {
    if (!c->more) return false;
    while (c->rest.size && text_is_space(c->rest.data[0]) &&
           (c->delimiter == ' ' || !ends_cell(c, c->rest.data[0])))
        c->rest = text_after(c->rest, 1);
    size_t enclosed = enclosed_bytes(c->rest), size = enclosed;
    while (size < c->rest.size && !ends_cell(c, c->rest.data[size])) size++;
    *cell = text_trim((bytes){c->rest.data, size});
    c->more = size < c->rest.size;
    c->rest = text_after(c->rest, size + c->more);
    if (enclosed && enclosed == cell->size && cell->data[0] == '"') *cell = unquote(c, *cell);
    return true;
}

bool cells_next_filled(cells *c, bytes *cell) {
    while (cells_next(c, cell))
        if (cell->size) return true;
    return false;
}
