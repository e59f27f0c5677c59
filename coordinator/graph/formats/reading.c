#include <inttypes.h>
#include <stdlib.h>

#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/labels.h"
#include "support/memory.h"
#include "support/number.h"

void reading_next_graph(reading *r) {
    uint32_t wanted = r->options->graph_number ? r->options->graph_number : 1;
    r->out->muted = ++r->graphs_seen != wanted;
}

bool reading_goes_on(const reading *r) {
    return !r->out->refusal || source_fail(r->in, "%s", r->out->refusal);
}

/* Many published files count each edge twice, or are off by a few. */
bool reading_check_count(const reading *r, const char *what, uint64_t declared, uint64_t found,
                         bool strict) {
    if (declared == found) return true;
    uint64_t missing = declared > found ? declared - found : 0;
    bool plain =
        !source_ends_in_newline(r->in) || !found || (missing >= 10 && missing > declared / 10);
    if (missing && (strict || (plain && declared != 2 * found)))
        return source_fail(r->in,
                           "the file is cut short: its header declares %" PRIu64
                           " %s, and it holds "
                           "%" PRIu64 ". If that is meant, correct the header",
                           declared, what, found);
    reading_warn(r, "the header declares %" PRIu64 " %s, and the file holds %" PRIu64, declared,
                 what, found);
    return true;
}

void reading_check_declared(const reading *r, uint64_t nodes) {
    uint32_t found = labels_count(r->out->graph.labels);
    if (nodes != found)
        reading_warn(r, "the file declares %" PRIu64 " nodes and names %u: %s", nodes, found,
                     nodes > found ? "some share an ID" : "edges lead to others");
}

uint64_t reading_signed_mark(uint64_t u, uint64_t v) {
    uint64_t x = ((u < v ? u << 32 | v : v << 32 | u) + 1) * 0x9e3779b97f4a7c15;
    x = (x ^ x >> 29) * 0xd6e8feb86659fd93;
    return u == v ? 0 : u < v ? x ^ x >> 32 : -(x ^ x >> 32);
}

bool reading_is_symmetric(const reading *r, bool by_weight) {
    const graph *g = &r->out->graph;
    uint64_t imbalance = 0;
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        uint64_t bits = by_weight ? number_bits(graph_weight(g, edge)) : 0;
        imbalance += reading_signed_mark(g->edges[edge].source, g->edges[edge].target) *
                     (2 * (bits ^ bits >> 32) + 1);
    }
    return imbalance == 0;
}

void reading_join_mirrors(const reading *r) {
    r->out->is_matrix = true;
    r->out->lists_edges_twice = reading_is_symmetric(r, false);
}

/* ---- Numbered vertices ---- */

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

/* ---- Display names ---- */

void display_names_set(display_names *names, uint32_t vertex, bytes name) {
    if (!name.size) return;
    names->offset_after = memory_grow_zeroed(names->offset_after, &names->capacity,
                                             (size_t)vertex + 1, sizeof(size_t));
    names->offset_after[vertex] = names->text.size + 1;
    buffer_append(&names->text, name.data, name.size);
    buffer_append(&names->text, "", 1);
}

void display_names_apply(const reading *r, display_names *names, uint32_t first) {
    labels **ids = &r->out->graph.labels, *set = labels_create();
    for (size_t v = first;
         v < names->capacity && v - first < labels_count(*ids) && names->offset_after[v]; v++) {
        bytes name = text_view((const char *)names->text.data + names->offset_after[v] - 1);
        if (name.size <= MAX_LABEL_BYTES) labels_add(set, name);
    }
    bool usable = names->text.size && labels_count(set) == labels_count(*ids);
    if (names->text.size && !usable)
        builder_note(
            r->out,
            "note      vertices go by their IDs, because their names repeat or are missing");
    if (usable && names->keeps_ids)
        r->out->graph.ids = *ids;
    else
        labels_free(usable ? *ids : set);
    if (usable) *ids = set;
    display_names_free(names);
}

void display_names_free(display_names *names) {
    buffer_free(&names->text);
    free(names->offset_after);
    *names = (display_names){0};
}
