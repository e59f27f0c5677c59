/* Results as GraphML. The labels are the IDs, and an orientation is a directed graph. */
#include "results/formats.h"
#include "text/escape.h"

static void write_text(FILE *out, const char *text) {
    escape_write(
        out, text,
        (const char *const[]){"&", "&amp;", "<", "&lt;", ">", "&gt;", "\"", "&quot;", NULL});
}

static void write_attribute(FILE *out, const char *name, const char *label) {
    fprintf(out, " %s=\"", name);
    write_text(out, label);
    putc('"', out);
}

static void write_element(FILE *out, const result_row *r) {
    const char *name = r->target ? "edge" : "node";
    fprintf(out, "    <%s", name);
    write_attribute(out, r->target ? "source" : "id", r->source);
    if (r->target) write_attribute(out, "target", r->target);
    if (!r->has_value) {
        fputs("/>\n", out);
        return;
    }
    fprintf(out, "><data key=\"d%d\">", r->is_beside);
    write_text(out, value_spell(r->value, &(number_text){""}));
    fprintf(out, "</data></%s>\n", name);
}

/* An attribute has one type, which has to hold every value. */
static const char *type_of(const answer *a) {
    const char *type = "long";
    for (uint32_t i = 0; i < a->notes.count; i++) {
        if (a->notes.kinds[i] == VALUE_TEXT) return "string";
        if (a->notes.kinds[i] == VALUE_REAL) type = "double";
    }
    return type;
}

static void write_key(FILE *out, const answer *a, int number) {
    if (!a || !a->values || !result_attribute(a->shape)) return;
    fprintf(out, "  <key id=\"d%d\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n", number,
            a->shape == SHAPE_VERTEX_VALUES ? "node" : "edge", result_attribute(a->shape),
            type_of(a));
}

static void write_graphml(FILE *out, const void *table) {
    const result_table *t = table;
    const answer *edges = result_part(t, false);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
          "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    write_key(out, t->answer, 0);
    write_key(out, t->beside, 1);
    fprintf(out, "  <graph edgedefault=\"%s\">\n",
            edges && edges->shape == SHAPE_ORIENTATION ? "directed" : "undirected");
    result_write_elements(out, t, write_element);
    fputs("  </graph>\n</graphml>\n", out);
}

static bool sniff_graphml(source in) { return format_graphml.sniff(in) == LOOKS_CERTAIN; }

static bool read_graphml(result_reading *r) {
    return result_read_as_graph(r, &format_graphml, result_attribute(r->answer->shape));
}

const result_format result_graphml = {"graphml xml", sniff_graphml, write_graphml, read_graphml};
