#include "graph/read.h"

#include <unistd.h>

#include "generate/generate.h"
#include "graph/formats/formats.h"

bool graph_read(const char *path, const char *format, graph *g, error *err) {
    source in;
    if (generate_recognises(path) && access(path, F_OK) != 0)
        return generate_graph(path, 0, g, err);
    if (format && strcmp(format, "edgelist") != 0)
        return error_set(err, "there is no format %s: use edgelist",
                         text_quote(text_view(format)).text);
    if (!source_open(&in, path, err)) return false;
    builder out = builder_start();
    bool read = read_edge_list(&in, &out) && (!out.refusal || source_fail(&in, "%s", out.refusal));
    source_close(&in);
    if (read)
        *g = builder_finish(&out);
    else
        graph_free(&out.graph);
    return read;
}
