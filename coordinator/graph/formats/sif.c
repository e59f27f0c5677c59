/* Cytoscape's SIF: on each line a vertex, a kind of edge and its neighbours of that kind, or a
 * vertex alone. If the file has a tab anywhere, only tabs separate them. */
#include "graph/formats/formats.h"
#include "text/row.h"

static bool read_line(const reading *r, cells *c) {
    bytes cell;
    if (!cells_next_filled(c, &cell)) return true;
    uint32_t u = builder_vertex(r->out, cell);
    if (!cells_next_filled(c, &cell)) return reading_goes_on(r);
    if (!cells_next_filled(c, &cell))
        return source_fail(r->in,
                           "a line of SIF has a vertex, a kind of edge and a neighbour, and "
                           "this one has two fields. For pairs, pass --format %s",
                           c->delimiter == ' ' ? "edgelist" : "tsv");
    do builder_edge(r->out, u, builder_vertex(r->out, cell));
    while (cells_next_filled(c, &cell));
    return reading_goes_on(r);
}

static bool read_sif(reading *r) {
    cells c = {memchr(r->in->rest.data, '\t', r->in->rest.size) ? '\t' : ' '};
    bool valid = true;
    while (valid && cells_next_line(&c, r->in)) valid = read_line(r, &c);
    cells_free(&c);
    return valid;
}

const graph_format format_sif = {"sif", "sif", NULL, read_sif, .lacks_weights = true};
