#include "graph/formats/reading.h"

#include <inttypes.h>
#include <stdlib.h>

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
                           " %s, and it holds %" PRIu64 ". If that is meant, correct the header",
                           declared, what, found);
    reading_warn(r, "the header declares %" PRIu64 " %s, and the file holds %" PRIu64, declared,
                 what, found);
    return true;
}

void reading_check_declared(const reading *r, uint64_t nodes) {
    r->out->muted = false;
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
