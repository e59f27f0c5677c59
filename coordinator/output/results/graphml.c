/* Results as GraphML. The labels are the IDs, and an orientation is a directed graph. */
#include <inttypes.h>

#include "output/results/formats.h"
#include "text/escape.h"

static void write_attribute(FILE *out, const char *name, const char *label) {
    fprintf(out, " %s=\"", name);
    escape_write(
        out, label,
        (const char *const[]){"&", "&amp;", "<", "&lt;", ">", "&gt;", "\"", "&quot;", NULL});
    putc('"', out);
}

static void write_element(FILE *out, const result_row *r) {
    const char *name = r->target ? "edge" : "node";
    fprintf(out, "    <%s", name);
    write_attribute(out, r->target ? "source" : "id", r->source);
    if (r->target) write_attribute(out, "target", r->target);
    if (r->has_value)
        fprintf(out, "><data key=\"d0\">%" PRIu64 "</data></%s>\n", r->value, name);
    else
        fputs("/>\n", out);
}

static void write_graphml(FILE *out, const void *table) {
    const result_table *t = table;
    const char *attribute = result_attribute(t->answer->shape);
    bool by_vertex = t->answer->shape == SHAPE_VERTEX_VALUES;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
          "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    if (attribute)
        fprintf(out, "  <key id=\"d0\" for=\"%s\" attr.name=\"%s\" attr.type=\"long\"/>\n",
                by_vertex ? "node" : "edge", attribute);
    fprintf(out, "  <graph edgedefault=\"%s\">\n", attribute ? "undirected" : "directed");
    result_write_elements(out, t, write_element);
    fputs("  </graph>\n</graphml>\n", out);
}

static bool sniff_graphml(source in) { return format_graphml.sniff(in) == LOOKS_CERTAIN; }

static bool read_graphml(result_reading *r) {
    return result_read_as_graph(r, &format_graphml, result_attribute(r->answer->shape));
}

const result_format result_graphml = {"graphml xml", sniff_graphml, write_graphml, read_graphml};
