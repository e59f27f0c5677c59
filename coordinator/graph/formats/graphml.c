/* GraphML, through expat. Namespaces are ignored, and nested graphs are flattened. */
#include <expat.h>

#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/labels.h"

enum { CHUNK_BYTES = 1 << 20 };

typedef struct {
    reading *r;
    XML_Parser xml;
    const char *problem;
    int depth, graph_depth, data_depth; /* The last two are 0 outside such an element. */
    uint64_t nodes;
    uint32_t source, target; /* Of the node or edge that is open. */
    /* The IDs of the attribute that is wanted: a result's value, or the weight. networkx declares
     * one for each type that occurs. */
    labels *vertex_keys, *edge_keys;
    bool in_value, in_weight_key, in_default;
    bool bad_weight; /* The error is set already. */
    buffer value, default_weight;
    bytes text;
    XML_Index edge_start;
} parser;

static likeness sniff(source in) {
    bytes start = text_trim(in.rest);
    bool named = memmem(start.data, start.size < 4096 ? start.size : 4096, "graphml", 7);
    return text_starts(start, "<?xml") || text_starts(start, "<!DOCTYPE") ||
                   (named && text_starts(start, "<"))
               ? LOOKS_CERTAIN
               : LOOKS_UNLIKE;
}

static bytes local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return text_view(colon ? colon + 1 : name);
}

static bytes attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (text_is(local_name(attributes[0]), name)) return text_view(attributes[1]);
    return text_view("");
}

static void stop(parser *p, const char *problem) {
    if (!p->problem) p->problem = problem;
    XML_StopParser(p->xml, XML_FALSE);
}

static uint32_t vertex(parser *p, bytes id) {
    if (!id.size) stop(p, "a node needs an id, and an edge a source and a target");
    return builder_vertex(p->r->out, id);
}

static void start_part(parser *p, bytes name, const char **attributes) {
    if (text_is(name, "node")) {
        p->source = vertex(p, attribute(attributes, "id"));
        p->target = GRAPH_NONE;
        p->nodes += !p->r->out->muted;
        buffer_clear(&p->value);
    } else if (text_is(name, "edge")) {
        p->source = vertex(p, attribute(attributes, "source"));
        p->target = vertex(p, attribute(attributes, "target"));
        builder_edge(p->r->out, p->source, p->target);
        p->edge_start = XML_GetCurrentByteIndex(p->xml);
        buffer_clear(&p->value);
    } else if (text_is(name, "hyperedge")) {
        stop(p, "hyperedges are not supported");
    }
    if (p->r->out->refusal) stop(p, p->r->out->refusal);
}

static void start_key(parser *p, const char **attributes) {
    bytes name = attribute(attributes, "attr.name"), domain = attribute(attributes, "for");
    const char *id = (const char *)attribute(attributes, "id").data;
    bool of_vertices = !domain.size || text_is_among(domain, "node all");
    bool of_edges = !domain.size || text_is_among(domain, "edge all");
    bool is_value = p->r->attribute && text_is(name, p->r->attribute);
    p->in_weight_key = of_edges && weights_are_called(p->r, name);
    if ((is_value && of_edges) || p->in_weight_key) labels_add(p->edge_keys, text_view(id));
    if (is_value && of_vertices) labels_add(p->vertex_keys, text_view(id));
}

static void on_start(void *context, const char *full_name, const char **attributes) {
    parser *p = context;
    bytes name = local_name(full_name);
    if (++p->depth > MAX_NESTING) stop(p, "elements are nested over 200 deep");
    if (p->depth == 1 && !text_is_among(name, "graphml graph"))
        stop(p, "it is XML, but not GraphML");
    if (p->data_depth || p->problem) return;
    if (text_is(name, "data")) {
        p->data_depth = p->depth;
        p->in_value = labels_find(p->target == GRAPH_NONE ? p->vertex_keys : p->edge_keys,
                                  attribute(attributes, "key")) != GRAPH_NONE;
    } else if (text_is(name, "key")) {
        start_key(p, attributes);
    } else if (text_is(name, "default") && p->in_weight_key) {
        p->in_default = true;
        buffer_clear(&p->default_weight);
    } else if (text_is(name, "graph") && !p->graph_depth) {
        p->graph_depth = p->depth;
        reading_next_graph(p->r);
    } else if (p->graph_depth) {
        start_part(p, name, attributes);
    }
}

static void weigh_edge(parser *p) {
    p->r->in->at = p->text.data + p->edge_start;
    if (weights_take(p->r, buffer_view(p->value.size ? &p->value : &p->default_weight))) return;
    p->bad_weight = true;
    stop(p, "a weight is wrong");
}

static void on_end(void *context, const char *full_name) {
    parser *p = context;
    const reading *r = p->r;
    if (r->take_value && p->graph_depth && !p->data_depth && !p->problem && !r->out->muted &&
        text_is_among(local_name(full_name), "node edge"))
        r->take_value(r->context, &r->out->graph, p->source, p->target, buffer_view(&p->value));
    p->in_default = false;
    if (r->options->weights && !p->data_depth && !p->problem &&
        text_is(local_name(full_name), "edge"))
        weigh_edge(p);
    if (p->depth == p->data_depth) p->data_depth = p->in_value = 0;
    if (p->depth == p->graph_depth) p->graph_depth = 0;
    p->depth--;
}

static void on_text(void *context, const char *text, int size) {
    parser *p = context;
    if (p->in_default) buffer_append(&p->default_weight, text, (size_t)size);
    if (p->in_value) buffer_append(&p->value, text, (size_t)size);
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public;
    if (has_subset) stop(context, "a DOCTYPE with declarations of its own is not supported");
}

static bool parse(parser *p, bytes text) {
    for (size_t done = 0; done == 0 || done < text.size; done += CHUNK_BYTES) {
        bool last = text.size - done <= CHUNK_BYTES;
        if (XML_Parse(p->xml, (const char *)text.data + done,
                      last ? (int)(text.size - done) : CHUNK_BYTES, last))
            continue;
        if (p->bad_weight) return false;
        enum XML_Error code = XML_GetErrorCode(p->xml);
        XML_Index place = XML_GetCurrentByteIndex(p->xml);
        p->r->in->at = text.data + (place > 0 ? place : 0);
        if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
            p->problem = "the file is cut short";
        return source_fail(p->r->in, "%s", p->problem ? p->problem : XML_ErrorString(code));
    }
    return p->r->graphs_seen || source_fail(p->r->in, "there is no <graph>");
}

static bool read_graphml(reading *r) {
    parser p = {r, XML_ParserCreate("UTF-8"), .vertex_keys = labels_create(),
                .edge_keys = labels_create(), .text = text_trim(r->in->rest)};
    buffer_reserve(&p.default_weight, 1);
    buffer_reserve(&p.value, 1);
    XML_SetUserData(p.xml, &p);
    XML_SetElementHandler(p.xml, on_start, on_end);
    XML_SetCharacterDataHandler(p.xml, on_text);
    XML_SetStartDoctypeDeclHandler(p.xml, on_doctype);
    bool valid = parse(&p, p.text);
    r->out->muted = false;
    reading_check_declared(r, p.nodes);
    XML_ParserFree(p.xml);
    labels_free(p.vertex_keys);
    labels_free(p.edge_keys);
    buffer_free(&p.default_weight);
    buffer_free(&p.value);
    return valid;
}

const graph_format format_graphml = {"graphml", "graphml xml", sniff, read_graphml};
