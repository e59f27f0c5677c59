#include "run/plan/inputs.h"

error inputs_describe(const run_inputs *given, vertex_list vertices, const char *on_host) {
    error words;
    error_set(&words, "%svertex %s", vertices.count > 1 ? "the process of " : "",
              graph_name(given->graph, vertices.vertices[0]).text);
    if (vertices.count > 1) error_append(&words, " and %u more", vertices.count - 1);
    if (on_host) error_append(&words, " on host %s", on_host);
    return words;
}
