/* McKay's graph6, sparse6 and digraph6: a graph on each line, as bits, six to a character. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/numbering.h"

#define HEADINGS ">>graph6<< >>sparse6<< >>digraph6<<"

typedef struct {
    bytes text;
    uint64_t position_bits;
    bool sparse, directed;
    uint64_t vertices;
} bits;

static uint64_t bits_left(const bits *b) { return 6 * b->text.size - b->position_bits; }

static uint64_t take(bits *b, unsigned count) {
    uint64_t value = 0;
    for (; count > 0; count--, b->position_bits++)
        value = value << 1 |
                ((b->text.data[b->position_bits / 6] - 63U) >> (5 - b->position_bits % 6) & 1);
    return value;
}

/* The size of the heading at the front of the line, or 0. */
static size_t heading_bytes(bytes line) {
    bytes headings = text_view(HEADINGS);
    for (bytes word; (word = text_next_word(&headings)).size;)
        if (line.size >= word.size && text_is_among((bytes){line.data, word.size}, HEADINGS))
            return word.size;
    return 0;
}

/* Reads the line as far as the number of vertices. */
static bool open_line(bytes line, bits *b) {
    line = text_after(line, heading_bytes(line));
    bool sparse = text_starts(line, ":"), directed = text_starts(line, "&");
    *b = (bits){text_after(line, sparse || directed), 0, sparse, directed};
    for (size_t i = 0; i < b->text.size; i++)
        if (b->text.data[i] < 63 || b->text.data[i] > 126) return false;
    unsigned marks = text_starts(b->text, "~~") ? 2 : text_starts(b->text, "~"),
             width = marks ? 18 * marks : 6;
    if (bits_left(b) < 6 * marks + width) return false;
    b->position_bits = 6 * (uint64_t)marks;
    b->vertices = take(b, width);
    return true;
}

static bool has_right_length(const bits *b) {
    uint64_t n = b->vertices, cells = b->directed ? n * n : n * (n - 1) / 2;
    return b->sparse || (n <= MAX_VERTICES && bits_left(b) == (cells + 5) / 6 * 6);
}

/* A title above an edge list can pass for one line, but the next is not a single word. */
static likeness sniff(source in) {
    bytes line;
    bits b;
    if (!source_next_content(&in, "", &line)) return LOOKS_UNLIKE;
    if (heading_bytes(line)) return LOOKS_CERTAIN;
    if (!open_line(line, &b)) return LOOKS_UNLIKE;
    bool whole = has_right_length(&b);
    if (source_next_content(&in, "", &line) && !open_line(line, &b)) return LOOKS_UNLIKE;
    return whole ? LOOKS_CERTAIN : LOOKS_POSSIBLE;
}

/* A bit for each entry of the matrix: row by row if it is directed, or else its upper triangle. */
static void read_dense(builder *out, bits *b) {
    for (uint32_t u = 0; u < b->vertices; u++)
        for (uint32_t v = 0; v < (b->directed ? b->vertices : u); v++)
            if (take(b, 1)) builder_edge(out, b->directed ? u : v, b->directed ? v : u);
}

/* A bit that moves on to the next vertex, then a number that is a neighbour or a vertex to jump
 * to. */
static void read_sparse(builder *out, bits *b) {
    unsigned width = 0;
    while (UINT64_C(1) << width < b->vertices) width++;
    for (uint64_t v = 0; bits_left(b) > width;) {
        v += take(b, 1);
        uint64_t x = take(b, width);
        if (x > v)
            v = x;
        else if (v < b->vertices)
            builder_edge(out, (uint32_t)x, (uint32_t)v);
    }
}

static bool read_graph6(reading *r) {
    for (bytes line; source_next_content(r->in, "", &line);) {
        bits b;
        numbering n;
        if (text_is_among(line, HEADINGS)) continue;
        if (!open_line(line, &b)) return source_fail(r->in, "this line is not graph6 or sparse6");
        if (!numbering_declare(r, &n, text_view(text_number(b.vertices).text))) return false;
        if (!has_right_length(&b))
            return source_fail(r->in, "the line is cut short or too long for %s vertices",
                               text_count(b.vertices).text);
        reading_next_graph(r);
        if (r->out->muted) continue;
        directions_mark(r, b.directed);
        (b.sparse ? read_sparse : read_dense)(r->out, &b);
        n.has_zero = true;
        numbering_finish(r, &n);
    }
    return true;
}

const graph_format format_graph6 = {"graph6 sparse6 digraph6", "g6 s6 d6", sniff, read_graph6,
                                    .lacks_weights = true};
