#include "faults/spec_labels.h"

#include <ctype.h>
#include <sodium.h>
#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"

static uint32_t look_up(const graph *g, bytes escaped, bool with_hex) {
    buffer label = {0};
    buffer_reserve(&label, escaped.size);
    for (size_t i = 0; i < escaped.size; i++) {
        bool is_escape = escaped.data[i] == '\\' && i + 1 < escaped.size;
        uint8_t *byte = &label.data[label.size++];
        i += is_escape;
        if (with_hex && is_escape && escaped.data[i] == 'x' && i + 2 < escaped.size &&
            sodium_hex2bin(byte, 1, (const char *)escaped.data + i + 1, 2, NULL, NULL, NULL) == 0)
            i += 2;
        else
            *byte = escaped.data[i];
    }
    uint32_t v = graph_find_vertex(g, buffer_view(&label));
    buffer_free(&label);
    return v;
}

/* \x41 may also be an escaped x and then 41, which counts if the graph has such a label. */
static uint32_t find_vertex(const graph *g, bytes escaped) {
    if (!text_holds_any(escaped, "\\")) return graph_find_vertex(g, escaped);
    uint32_t v = look_up(g, escaped, false);
    return v != GRAPH_NONE ? v : look_up(g, escaped, true);
}

bool spec_find_vertex(const graph *g, bytes text, uint32_t *vertex, error *err) {
    return (*vertex = find_vertex(g, text)) != GRAPH_NONE ||
           error_set(err, "the graph has no vertex %s%s", text_quote(text).text,
                     g->has_sides ? "; a vertex is written as L/A or R/B" : "");
}

/* Labels may hold dashes, so each dash is tried as the one between the two. */
bool spec_find_edge(const graph *g, bytes text, uint32_t *found, error *err) {
    for (size_t at = 0; at < text.size; at += text.data[at] == '\\' ? 2 : 1) {
        if (text.data[at] != '-') continue;
        uint32_t u = find_vertex(g, (bytes){text.data, at}),
                 v = find_vertex(g, text_after(text, at + 1));
        uint32_t edge = u == GRAPH_NONE || v == GRAPH_NONE ? GRAPH_NONE : graph_find_edge(g, u, v);
        if (edge != GRAPH_NONE && *found != GRAPH_NONE && edge != *found)
            return error_set(err, "%s could be two edges: write a dash in a label as \\-",
                             text_quote(text).text);
        if (edge != GRAPH_NONE) *found = edge;
    }
    return *found != GRAPH_NONE ||
           error_set(err, "the graph has no edge %s; an edge is written as %s",
                     text_quote(text).text, g->has_sides ? "L/A-R/B" : "A-B");
}

bool spec_find_vertices(const graph *g, bytes text, uint32_t **vertices, size_t *count,
                        error *err) {
    for (size_t start = 0, end = 0, capacity = 0; start <= text.size; start = ++end) {
        while (end < text.size && text.data[end] != '+')
            end += text.data[end] == '\\' && end + 1 < text.size ? 2 : 1;
        *vertices = memory_grow(*vertices, &capacity, *count + 1, sizeof **vertices);
        if (!spec_find_vertex(g, text_trim((bytes){text.data + start, end - start}),
                              *vertices + *count, err))
            return false;
        ++*count;
    }
    qsort(*vertices, *count, sizeof **vertices, order_u32);
    return true;
}

/* A reader trims white space, so a label that begins or ends with some keeps only its letters. */
void spec_write_label(FILE *out, const char *label) {
    bool is_padded = text_trim(text_view(label)).size < strlen(label);
    for (const uint8_t *c = (const uint8_t *)label; *c; c++) {
        if (*c < ' ' || *c == 0x7f || (is_padded && !isalnum(*c)))
            fprintf(out, "\\x%02x", *c);
        else if (strchr("\\,+#", *c))
            fprintf(out, "\\%c", *c);
        else
            putc(*c, out);
    }
}
