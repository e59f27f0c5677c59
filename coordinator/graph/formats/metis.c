/* METIS: "n m [format [weights]]", then a line per vertex with its neighbours. An empty line is a
 * vertex without any. Only the whole file can tell it from an edge list. */
#include "graph/formats/formats.h"
#include "graph/formats/numbering.h"
#include "graph/formats/weights.h"

typedef struct {
    bytes vertices;
    uint64_t edges;
    uint64_t leading; /* Numbers on each line before the neighbours. */
    bool edge_weights;
} header;

typedef struct {
    uint64_t lines, entries;
    uint64_t imbalance[2]; /* By first vertex number: 0 if both ends list each edge. */
} totals;

static bool parse_header(source *in, header *h) {
    bytes line;
    uint64_t numbers[4] = {0, 0, 0, 1};
    size_t count = 0;
    if (!source_next_content(in, "%#", &line)) return false;
    bytes first = line, vertices = text_next_word(&first);
    for (bytes word; (word = text_next_word(&line)).size; count++)
        if (count == 4 || !text_to_number(word, &numbers[count])) return false;
    uint64_t format = numbers[2];
    *h = (header){vertices, numbers[1], format / 100 + (format / 10 % 10 ? numbers[3] : 0),
                  format % 10};
    return count >= 2 && format <= 111 && format % 10 <= 1 && format / 10 % 10 <= 1 &&
           numbers[3] <= 1000;
}

/* `first` is the number of the first vertex, or -1 to check the line without adding its edges. */
static bool scan_line(const reading *r, const header *h, bytes line, numbering *n, totals *t,
                      int first) {
    for (uint64_t i = 0; i < h->leading; i++) text_next_word(&line);
    for (bytes word; (word = text_next_word(&line)).size; t->entries++) {
        uint32_t v = 0, u = (uint32_t)t->lines + (first > 0);
        if (!numbering_take(r, n, word, &v)) return false;
        bytes weight = h->edge_weights ? text_next_word(&line) : text_view("");
        if (h->edge_weights && !weight.size)
            return source_fail(r->in, "an edge's weight is missing");
        for (uint64_t base = 0; base < 2; base++)
            t->imbalance[base] += reading_signed_mark(t->lines + base, v);
        if (first < 0) continue;
        builder_edge(r->out, u, v);
        if (!weights_take_only(r, weight)) return false;
    }
    return reading_goes_on(r);
}

static bool scan(const reading *r, const header *h, numbering *n, totals *t, int first) {
    *t = (totals){0};
    for (bytes line; source_next_line(r->in, &line);) {
        line = text_trim(line);
        if (line.size ? line.data[0] == '%' : t->lines == n->count) continue;
        if (t->lines == n->count)
            return source_fail(r->in, "there are more lines than the header has vertices");
        if (!scan_line(r, h, line, n, t, first)) return false;
        t->lines++;
    }
    return true;
}

static bool is_symmetric(const numbering *n, const totals *t) {
    return t->imbalance[!n->has_zero] == 0;
}

static bool has_only_pairs(source in) {
    size_t sample = 1000;
    for (bytes line; sample-- && source_next_content(&in, "%#", &line);)
        if (text_word_count(line) != 2) return false;
    return true;
}

static likeness sniff(source in) {
    source start = in;
    header h;
    numbering n;
    totals t;
    in.err = &(error){""};
    builder unused = {0};
    reading r = {&in, &unused};
    if (!parse_header(&in, &h)) return LOOKS_UNLIKE;
    bool in_range = numbering_declare(&r, &n, h.vertices) && scan(&r, &h, &n, &t, -1);
    if (in_range && is_symmetric(&n, &t) && t.entries && t.entries == 2 * h.edges)
        return LOOKS_CERTAIN;
    return in_range || !has_only_pairs(start) ? LOOKS_POSSIBLE : LOOKS_UNLIKE;
}

/* Editors drop the empty lines at the end, so those may be missing if all edges are there. */
static bool read_metis(reading *r) {
    header h;
    numbering n;
    totals t;
    if (!parse_header(r->in, &h))
        return source_fail(r->in, "a METIS file starts with its numbers of vertices and edges");
    bytes body = r->in->rest;
    if (!numbering_declare(r, &n, h.vertices) || !scan(r, &h, &n, &t, -1)) return false;
    bool symmetric = is_symmetric(&n, &t);
    if ((!symmetric || t.entries < 2 * h.edges) &&
        !reading_check_count(r, "vertices", n.count, t.lines, true))
        return false;
    if (!symmetric)
        return source_fail(r->in, "some edge is listed at only one of its ends: the file is cut "
                                  "short, or not METIS (see --format)");
    r->in->rest = body;
    if (!scan(r, &h, &n, &t, !n.has_zero)) return false;
    if (t.entries != 2 * h.edges && !reading_check_count(r, "edges", h.edges, t.entries / 2, false))
        return false;
    r->out->lists_edges_twice = true;
    numbering_finish(r, &n);
    return true;
}

const graph_format format_metis = {"metis", "graph metis", sniff, read_metis, .may_be_table = true};
