/* Gephi's GEXF. Nested nodes are flattened, and times are ignored. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/formats/xml.h"
#include "graph/labels.h"

typedef struct {
    reading *r;
    xml_reader xml;
    uint64_t nodes;
    display_names names;
    labels *weight_keys; /* The IDs of the declared attributes that --weights names. */
    bool directed_by_default, declares_for_edges, in_weight_key, in_default, in_edge;
    buffer weight, default_weight;
} parser;

static likeness sniff(source in) {
    return xml_mentions(in.rest, "<gexf") ? LOOKS_CERTAIN : LOOKS_UNLIKE;
}

static void set_text(buffer *b, bytes text) {
    buffer_clear(b);
    buffer_append(b, text.data, text.size);
}

static void start_node(parser *p, const char **attributes) {
    uint32_t v = xml_vertex(&p->xml, attributes, "id");
    if (p->r->out->muted) return;
    display_names_set(&p->names, v, xml_attribute(attributes, "label"));
    p->nodes++;
}

static void start_edge(parser *p, const char **attributes) {
    uint32_t u = xml_vertex(&p->xml, attributes, "source");
    builder_edge(p->r->out, u, xml_vertex(&p->xml, attributes, "target"));
    bytes weight = xml_attribute(attributes, "weight");
    bool wanted = weight.size && weights_are_called(p->r, text_view("weight"));
    set_text(&p->weight, wanted ? weight : text_view(""));
    bytes type = xml_attribute(attributes, "type");
    directions_mark(p->r, type.size ? text_is(type, "directed") : p->directed_by_default);
    p->in_edge = true;
}

static void start_declaration(parser *p, const char **attributes) {
    p->in_weight_key =
        p->declares_for_edges && weights_are_called(p->r, xml_attribute(attributes, "title"));
    if (p->in_weight_key) labels_add(p->weight_keys, xml_attribute(attributes, "id"));
}

static void start_value(parser *p, const char **attributes) {
    bytes key = xml_attribute(attributes, "for");
    if (!key.size) key = xml_attribute(attributes, "id"); /* As in GEXF 1.0. */
    if (p->in_edge && labels_find(p->weight_keys, key) != GRAPH_NONE)
        set_text(&p->weight, xml_attribute(attributes, "value"));
}

static void on_start(void *context, bytes name, const char **attributes) {
    parser *p = context;
    if (p->xml.depth == 1 && !text_is(name, "gexf")) xml_stop(&p->xml, "it is XML, but not GEXF");
    if (text_is(name, "graph")) {
        reading_next_graph(p->r);
        p->directed_by_default = text_is(xml_attribute(attributes, "defaultedgetype"), "directed");
    }
    if (text_is(name, "node")) start_node(p, attributes);
    if (text_is(name, "edge")) start_edge(p, attributes);
    if (text_is(name, "attributes"))
        p->declares_for_edges = text_is(xml_attribute(attributes, "class"), "edge");
    if (text_is(name, "attribute")) start_declaration(p, attributes);
    if (text_is(name, "attvalue")) start_value(p, attributes);
    p->in_default = p->in_weight_key && text_is(name, "default");
    if (p->in_default) buffer_clear(&p->default_weight);
}

static void on_end(void *context, bytes name) {
    parser *p = context;
    p->in_default = false;
    if (!text_is(name, "edge")) return;
    p->in_edge = false;
    if (!weights_take(p->r, buffer_view(p->weight.size ? &p->weight : &p->default_weight)))
        xml_stop(&p->xml, NULL);
}

static void on_text(void *context, bytes text) {
    parser *p = context;
    if (p->in_default) buffer_append(&p->default_weight, text.data, text.size);
}

static bool read_gexf(reading *r) {
    parser p = {r, {r, &p, on_start, on_end, on_text}, .weight_keys = labels_create()};
    buffer_reserve(&p.weight, 1);
    buffer_reserve(&p.default_weight, 1);
    /* Gephi leaves out a weight of 1. */
    if (r->options->weights && text_is(text_view(r->options->weights), "weight"))
        set_text(&p.default_weight, text_view("1"));
    bool valid = xml_read(&p.xml);
    reading_check_declared(r, p.nodes);
    display_names_apply(r, &p.names, 0);
    labels_free(p.weight_keys);
    buffer_free(&p.weight);
    buffer_free(&p.default_weight);
    return valid;
}

const graph_format format_gexf = {"gexf", "gexf", sniff, read_gexf};
