/* Reads the input as a graph in the format CLEAVE_FUZZ_FORMAT, or in whichever it seems to be. */
#include <stdlib.h>

#include "graph/read.h"

static void check(const graph *g) {
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        graph_edge e = g->edges[edge];
        if (e.source >= g->vertex_count || e.target >= g->vertex_count || e.source == e.target)
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer content = {0};
    source in;
    graph g;
    error err = {""};
    read_options options = {getenv("CLEAVE_FUZZ_FORMAT"), .graph_number = size % 7 == 0 ? 2 : 0,
                            .weights = size % 5 == 0 ? "weight" : NULL,
                            .keep_repeats = size % 3 == 0, .bipartite = size % 11 == 0};
    buffer_append(&content, data, size);
    if (!source_adopt(&in, size % 2 ? "input" : "input.csv", content, NULL, &err)) return 0;
    if (graph_read_source(&in, &options, &g)) {
        check(&g);
        graph_free(&g);
    } else if (!*err.text) {
        abort();
    }
    source_close(&in);
    return 0;
}
