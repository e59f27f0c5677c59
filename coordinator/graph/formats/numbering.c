#include "graph/formats/numbering.h"

#include <inttypes.h>

#include "graph/formats/weights.h"

bool numbering_declare(const reading *r, numbering *n, bytes count) {
    *n = (numbering){0};
    if (!text_is_integer(count) || count.data[0] == '-')
        return source_fail(r->in, "%s should be the number of vertices", text_quote(count).text);
    return (text_to_number(count, &n->count) && n->count <= MAX_VERTICES) ||
           source_fail(r->in, "%s vertices are over the limit of %s", text_quote(count).text,
                       text_count(MAX_VERTICES).text);
}

bool numbering_take(const reading *r, numbering *n, bytes word, uint32_t *number) {
    uint64_t value = 0;
    if (!word.size) return source_fail(r->in, "a vertex is missing: the line is cut short");
    if (!text_to_number(word, &value))
        return source_fail(r->in, "%s should be a vertex's number", text_quote(word).text);
    n->has_zero |= value == 0;
    n->has_count |= value == n->count;
    *number = (uint32_t)value;
    return (value <= n->count && !(n->has_zero && n->has_count)) ||
           source_fail(r->in,
                       "vertex %" PRIu64 " is out of range: the header declares %" PRIu64
                       " vertices",
                       value, n->count);
}

bool numbering_edge(const reading *r, numbering *n, bytes *line) {
    uint32_t u = 0, v = 0;
    if (!numbering_take(r, n, text_next_word(line), &u) ||
        !numbering_take(r, n, text_next_word(line), &v))
        return false;
    builder_edge(r->out, u, v);
    return reading_goes_on(r) && weights_take_only(r, text_next_word(line));
}

void numbering_finish(const reading *r, const numbering *n) {
    graph *g = &r->out->graph;
    uint32_t first = !n->has_zero;
    if (r->out->muted) return;
    for (uint64_t v = 0; v < n->count; v++) builder_numbered_vertex(r->out, first + v);
    for (uint32_t edge = 0; edge < g->edge_count; edge++)
        g->edges[edge] = (graph_edge){g->edges[edge].source - first, g->edges[edge].target - first};
}
