#include "graph/formats/directions.h"

void directions_take(const reading *r, bytes name, bytes value) {
    if (r->out->is_directed) return;
    directions_mark(r, text_is_among(value, "directed " ONE_WAY_ARROWS) ||
                           (text_is(name, "directed") && text_is_among(value, "true yes 1")));
}

void directions_report(const reading *r) {
    if (!r->out->is_directed && !r->preamble.is_directed) return;
    bool matters = r->options->directions_matter;
    builder_note(r->out, "%-9s the graph in %s is directed, and cleave drops the directions%s",
                 matters ? "warning" : "note", r->in->name,
                 matters ? ": the result and its verdict are about the undirected graph, in which "
                           "each arc leads both ways"
                         : "");
}
