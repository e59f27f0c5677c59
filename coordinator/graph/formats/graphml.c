/* GraphML, in which nested graphs are flattened. Vertices go by their IDs, unless those are just
 * n0, n1, ... and there is an attribute `name`, as igraph writes it. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/formats/xml.h"
#include "graph/labels.h"

typedef struct {
    reading *r;
    xml_reader xml;
    int graph_depth, data_depth; /* Each is 0 outside such an element. */
    uint64_t nodes;
    uint32_t source, target; /* The open edge, or the open node and GRAPH_NONE. */
    /* The IDs of the attribute that is wanted: a result's value, or the weight. networkx declares
     * one for each type that occurs. */
    labels *vertex_keys, *edge_keys;
    bool in_value, in_weight_key, in_default;
    buffer value, default_weight;
    const uint8_t *edge_start;
    labels *name_keys;
    display_names names;
    buffer name;
    bool in_name, has_own_ids;
    bool directed_by_default; /* The graph says so, or a graph that is nested in it. */
} parser;

static likeness sniff(source in) {
    bytes start = text_trim(in.rest);
    return text_starts(start, "<?xml") || text_starts(start, "<!DOCTYPE") ||
                   xml_mentions(start, "graphml")
               ? LOOKS_CERTAIN
               : LOOKS_UNLIKE;
}

static bool is_counted_id(bytes id, uint64_t position) {
    return text_starts(id, "n") && text_is(text_after(id, 1), text_number(position).text);
}

static void start_part(parser *p, bytes name, const char **attributes) {
    if (text_is(name, "node")) {
        p->source = xml_vertex(&p->xml, attributes, "id");
        p->target = GRAPH_NONE;
        p->has_own_ids |=
            !p->r->out->muted && !is_counted_id(xml_attribute(attributes, "id"), p->nodes);
        buffer_clear(&p->name);
        p->nodes += !p->r->out->muted;
        buffer_clear(&p->value);
    } else if (text_is(name, "edge")) {
        p->source = xml_vertex(&p->xml, attributes, "source");
        p->target = xml_vertex(&p->xml, attributes, "target");
        builder_edge(p->r->out, p->source, p->target);
        bytes directed = xml_attribute(attributes, "directed");
        directions_mark(p->r,
                        directed.size ? text_is_among(directed, "true 1") : p->directed_by_default);
        p->edge_start = p->r->in->at;
        buffer_clear(&p->value);
    } else if (text_is(name, "hyperedge")) {
        xml_stop(&p->xml, "hyperedges are not supported");
    }
}

static void start_key(parser *p, const char **attributes) {
    bytes name = xml_attribute(attributes, "attr.name"), domain = xml_attribute(attributes, "for");
    const char *id = (const char *)xml_attribute(attributes, "id").data;
    bool of_vertices = !domain.size || text_is_among(domain, "node all");
    bool of_edges = !domain.size || text_is_among(domain, "edge all");
    bool is_value = p->r->attribute && text_is(name, p->r->attribute);
    p->in_weight_key = of_edges && weights_are_called(p->r, name);
    if ((is_value && of_edges) || p->in_weight_key) labels_add(p->edge_keys, text_view(id));
    if (of_vertices && text_is(name, "name")) labels_add(p->name_keys, text_view(id));
    if (is_value && of_vertices) labels_add(p->vertex_keys, text_view(id));
}

static void start_graph(parser *p, const char **attributes) {
    if (!p->graph_depth) {
        p->graph_depth = p->xml.depth;
        p->directed_by_default = false;
        reading_next_graph(p->r);
    }
    p->directed_by_default |= text_is(xml_attribute(attributes, "edgedefault"), "directed");
}

static void on_start(void *context, bytes name, const char **attributes) {
    parser *p = context;
    if (p->xml.depth == 1 && !text_is_among(name, "graphml graph"))
        xml_stop(&p->xml, "it is XML, but not GraphML or GEXF");
    if (p->data_depth || p->xml.failed) return;
    if (text_is(name, "data")) {
        p->data_depth = p->xml.depth;
        p->in_name = p->target == GRAPH_NONE &&
                     labels_find(p->name_keys, xml_attribute(attributes, "key")) != GRAPH_NONE;
        p->in_value = labels_find(p->target == GRAPH_NONE ? p->vertex_keys : p->edge_keys,
                                  xml_attribute(attributes, "key")) != GRAPH_NONE;
    } else if (text_is(name, "key")) {
        start_key(p, attributes);
    } else if (text_is(name, "default") && p->in_weight_key) {
        p->in_default = true;
        buffer_clear(&p->default_weight);
    } else if (text_is(name, "graph")) {
        start_graph(p, attributes);
    } else if (p->graph_depth) {
        start_part(p, name, attributes);
    }
}

static void end_part(parser *p, bool is_edge) {
    const reading *r = p->r;
    if (r->take_value && !r->out->muted)
        r->take_value(r->context, &r->out->graph, p->source, p->target, buffer_view(&p->value));
    if (!is_edge && !r->out->muted) display_names_set(&p->names, p->source, buffer_view(&p->name));
    buffer_clear(&p->name);
    if (!is_edge) return;
    r->in->at = p->edge_start;
    if (!weights_take(r, buffer_view(p->value.size ? &p->value : &p->default_weight)))
        xml_stop(&p->xml, NULL);
}

static void on_end(void *context, bytes name) {
    parser *p = context;
    if (p->graph_depth && !p->data_depth && text_is_among(name, "node edge"))
        end_part(p, text_is(name, "edge"));
    p->in_default = false;
    if (p->xml.depth == p->data_depth) p->data_depth = p->in_value = p->in_name = 0;
    if (p->xml.depth == p->graph_depth) p->graph_depth = 0;
}

static void on_text(void *context, bytes text) {
    parser *p = context;
    if (p->in_default) buffer_append(&p->default_weight, text.data, text.size);
    if (p->in_name) buffer_append(&p->name, text.data, text.size);
    if (p->in_value) buffer_append(&p->value, text.data, text.size);
}

static bool read_graphml(reading *r) {
    parser p = {r,
                {r, &p, on_start, on_end, on_text},
                .vertex_keys = labels_create(),
                .edge_keys = labels_create(),
                .name_keys = labels_create(),
                .names.keeps_ids = true};
    buffer_reserve(&p.default_weight, 1);
    buffer_reserve(&p.value, 1);
    bool valid = xml_read(&p.xml);
    reading_check_declared(r, p.nodes);
    if (!p.has_own_ids) display_names_apply(r, &p.names, 0);
    display_names_free(&p.names);
    buffer_free(&p.name);
    labels_free(p.name_keys);
    labels_free(p.vertex_keys);
    labels_free(p.edge_keys);
    buffer_free(&p.default_weight);
    buffer_free(&p.value);
    return valid;
}

const graph_format format_graphml = {"graphml", "graphml xml", sniff, read_graphml};
