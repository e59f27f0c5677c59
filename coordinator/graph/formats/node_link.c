/* Node-link JSON, as networkx and D3 write it:
 * {"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}, ...]}, or with "edges".
 * In older files an edge gives the positions of its ends in the list of nodes. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/json_cursor.h"
#include "graph/formats/weights.h"
#include "graph/labels.h"

typedef struct {
    reading *r;
    json_cursor json;
    bytes nodes, edges; /* The two lists, as they are written. */
    uint64_t node_count;
    bool has_ids;
    bool all_positions; /* Every end is a number below `node_count`. */
    bool some_unknown;  /* Some end is no node's ID. */
    display_names names;
    buffer room;
} parser;

typedef struct {
    bytes ends[2], weight;
} json_edge;

static likeness sniff(source in) {
    bytes start = text_trim(in.rest), next = start.size ? text_trim(text_after(start, 1)) : start;
    return next.size && strchr("[{", start.data[0]) && strchr("[{\"", next.data[0]) ? LOOKS_CERTAIN
                                                                                    : LOOKS_UNLIKE;
}

static bool refuse_shape(const source *in) {
    return error_set(in->err,
                     "%s is JSON, but not a node-link graph, which is an object with the lists "
                     "\"nodes\" and \"links\" or \"edges\". networkx's node_link_data makes one",
                     in->name);
}

/* networkx writes "directed": true, and graphology "options": {"type": "directed"}. */
static void take_direction(parser *p, bytes key, bytes value) {
    static const char word[] = "\"directed\"";
    if (text_is(key, "directed")) directions_take(p->r, key, value);
    if (text_is_among(key, "options type"))
        directions_mark(p->r, memmem(value.data, value.size, word, strlen(word)));
}

static bool find_lists(parser *p) {
    json_cursor *j = &p->json;
    if (json_peek(j) != '{') return refuse_shape(j->in);
    json_enter(j, '{');
    for (bytes key, value; json_next_member(j, &key) && json_take(j, &value);) {
        if (text_is(key, "nodes")) p->nodes = value;
        if (text_is_among(key, "links edges")) p->edges = value;
        take_direction(p, key, value);
    }
    if (j->failed) return false;
    if (json_peek(j)) return source_fail(j->in, "there is more after the end of the JSON");
    return p->edges.size || refuse_shape(j->in);
}

static bool enter_list(parser *p, bytes list) {
    p->r->in->rest = list;
    return json_enter(&p->json, '[');
}

static bool is_label(bytes value) {
    return value.size && value.data[0] != '{' && !text_is(value, "null");
}

/* A node is an object, or just its ID. */
static bool read_node(parser *p) {
    json_cursor *j = &p->json;
    bytes id = {0}, name = {0};
    if (json_peek(j) != '{') {
        json_take(j, &id);
    } else if (json_enter(j, '{')) {
        for (bytes key, value; json_next_member(j, &key) && json_take(j, &value);) {
            if (text_is(key, "id") || (text_is(key, "key") && !id.size)) id = value;
            if (text_is_among(key, "name label")) name = value;
        }
    }
    if (j->failed) return false;
    if (!p->node_count) p->has_ids = is_label(id);
    if (p->has_ids != is_label(id))
        return source_fail(j->in, "some nodes have an \"id\", and others have none");
    uint32_t v = p->has_ids ? builder_vertex(p->r->out, json_spell(id, &p->room))
                            : builder_numbered_vertex(p->r->out, p->node_count);
    if (!p->has_ids && is_label(name)) display_names_set(&p->names, v, json_spell(name, &p->room));
    p->node_count++;
    return reading_goes_on(p->r);
}

static bool read_nodes(parser *p) {
    if (!p->nodes.size) return true;
    bool valid = enter_list(p, p->nodes);
    while (valid && json_next_item(&p->json)) valid = read_node(p);
    display_names_apply(p->r, &p->names, 0);
    return valid && !p->json.failed;
}

static bool take_edge(parser *p, json_edge *e) {
    json_cursor *j = &p->json;
    *e = (json_edge){.weight = text_view("")};
    json_enter(j, '{');
    for (bytes key, value; json_next_member(j, &key) && json_take(j, &value);) {
        if (text_is(key, "source") || (text_is(key, "from") && !e->ends[0].size))
            e->ends[0] = value;
        else if (text_is(key, "target") || (text_is(key, "to") && !e->ends[1].size))
            e->ends[1] = value;
        else if (weights_are_called(p->r, key) && !text_is(value, "null"))
            e->weight = value;
        else
            take_direction(p, key, value);
    }
    return !j->failed &&
           ((is_label(e->ends[0]) && is_label(e->ends[1])) ||
            source_fail(j->in, "an edge needs a \"source\" and a \"target\" that are IDs"));
}

static bool each_edge(parser *p, bool (*visit)(parser *p, const json_edge *e)) {
    bool valid = enter_list(p, p->edges);
    for (json_edge e; valid && json_next_item(&p->json);) valid = take_edge(p, &e) && visit(p, &e);
    return valid && !p->json.failed;
}

static bool survey_edge(parser *p, const json_edge *e) {
    uint64_t position = 0;
    for (size_t end = 0; end < 2; end++) {
        p->all_positions &= text_to_number(e->ends[end], &position) && position < p->node_count;
        if (p->all_positions && !p->some_unknown)
            p->some_unknown = labels_find(p->r->out->graph.labels, e->ends[end]) == GRAPH_NONE;
    }
    return true;
}

static bool uses_positions(const parser *p) {
    return p->all_positions && (p->some_unknown || !p->has_ids);
}

static uint32_t find_end(parser *p, bytes end) {
    uint64_t position = 0;
    if (uses_positions(p) && text_to_number(end, &position)) return (uint32_t)position;
    return builder_vertex(p->r->out, json_spell(end, &p->room));
}

static bool add_edge(parser *p, const json_edge *e) {
    uint32_t u = find_end(p, e->ends[0]);
    builder_edge(p->r->out, u, find_end(p, e->ends[1]));
    return reading_goes_on(p->r) && weights_take(p->r, json_spell(e->weight, &p->room));
}

static bool read_edges(parser *p) {
    p->all_positions = p->node_count == labels_count(p->r->out->graph.labels);
    if (!each_edge(p, survey_edge) || !each_edge(p, add_edge)) return false;
    if (uses_positions(p) && p->has_ids)
        builder_note(p->r->out, "warning   the ends of edges are not the IDs of nodes, and were "
                                "taken for positions in the list of nodes");
    if (p->nodes.size) reading_check_declared(p->r, p->node_count);
    return true;
}

static bool read_node_link(reading *r) {
    parser p = {r, {r->in}};
    bool valid = find_lists(&p) && read_nodes(&p) && read_edges(&p);
    buffer_free(&p.room);
    return valid;
}

const graph_format format_node_link = {"json node-link", "json", sniff, read_node_link};
