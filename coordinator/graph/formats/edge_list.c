/* Two labels on each line, then any other columns. A line that starts with # or % is a comment. */
#include "graph/formats/formats.h"

bool read_edge_list(source *in, builder *out) {
    for (bytes line; !out->refusal && source_next_line(in, &line);) {
        bytes first = text_next_word(&line), second = text_next_word(&line);
        if (!first.size || first.data[0] == '#' || first.data[0] == '%') continue;
        if (!second.size)
            return source_fail(in, "an edge needs two labels, and this line has only %s",
                               text_quote(first).text);
        uint32_t from = builder_vertex(out, first);
        builder_edge(out, from, builder_vertex(out, second));
    }
    return true;
}
