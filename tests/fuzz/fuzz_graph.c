/* Reads the input as a graph in the format CLEAVE_FUZZ_FORMAT, or in whichever it seems to be. */
#include <math.h>
#include <stdlib.h>

#include "graph/input/read.h"
#include "support/memory.h"

static void check(const graph *g) {
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        graph_edge e = g->edges[edge];
        if (e.source >= g->vertex_count || e.target >= g->vertex_count || e.source == e.target ||
            (g->weights && !isfinite(g->weights[edge])))
            abort();
    }
}

/* Takes one of `count` options from the digits of `*choice`, or in three cases of four none. */
static const char *pick(uint64_t *choice, const char *const *options, size_t count) {
    size_t index = *choice % (4 * count);
    *choice /= 4 * count;
    return index < count ? options[index] : NULL;
}

/* The options follow from the size and a hash of the input, which so stays a plain file. */
static read_options choose_options(const uint8_t *data, size_t size) {
    static const char *const formats[] = {"edgelist", "csv", "tsv"};
    static const char *const weights[] = {"3", "4", "cost", "w", "0", "99"};
    static const char *const columns[] = {"1,2", "2,3", "3,1", "2,70", "source,target", "u,v", "1"};
    static const char *const encodings[] = {"UTF-16LE", "SHIFT_JIS"};
    uint64_t choice = 0;
    for (size_t i = 0; i < size; i++) choice = (choice ^ data[i]) * 0x100000001b3;
    choice ^= choice >> 32;
    read_options options = {getenv("CLEAVE_FUZZ_FORMAT"), .graph_number = size % 7 == 0 ? 2 : 0,
                            .keep_repeats = size % 3 == 0, .bipartite = size % 11 == 0};
    if (!options.format) options.format = pick(&choice, formats, COUNT_OF(formats));
    options.weights = size % 5 == 0 ? "weight" : pick(&choice, weights, COUNT_OF(weights));
    options.columns = pick(&choice, columns, COUNT_OF(columns));
    if (size % 13 == 0) options.encoding = pick(&choice, encodings, COUNT_OF(encodings));
    options.header = choice % 8 == 0 ? HEADER_YES : choice % 8 == 1 ? HEADER_NO : HEADER_AUTO;
    return options;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer content = {0};
    source in;
    graph g;
    error err = {""};
    read_options options = choose_options(data, size);
    buffer_append(&content, data, size);
    if (!source_adopt(&in, size % 2 ? "input" : "input.csv", content, NULL, options.encoding, &err))
        return 0;
    if (graph_read_source(&in, &options, &g)) {
        check(&g);
        graph_free(&g);
    } else if (!*err.text) {
        abort();
    }
    source_close(&in);
    return 0;
}
