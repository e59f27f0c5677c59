/* Results as JSON. The answer is the list "edges" or "vertices". Two more lists make the file a
 * node-link graph for networkx: "nodes", and the edges again as "links", which is the key that
 * networkx reads before version 3.6. */
#include "graph/formats/json_cursor.h"
#include "results/formats.h"
#include "verify/json_values.h"

typedef struct {
    FILE *out;
    const graph *graph;
    const answer *vertices, *edges; /* Either may be NULL. */
    bool has_sides;                 /* Each edge has its left end first. */
    bool bare_ids;                  /* The IDs of nodes need no "L/" or "R/" to be different. */
    const char *separator;          /* Before the next item. */
} writer;

static bool sides_share_a_label(const graph *g) {
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        uint32_t left = graph_find_on_side(g, SIDE_LEFT, text_view(graph_bare_label(g, v)));
        if (left != GRAPH_NONE && left != v) return true;
    }
    return false;
}

static const char *node_id(const writer *w, uint32_t v) {
    return w->bare_ids ? graph_bare_label(w->graph, v) : graph_label(w->graph, v);
}

static void open_list(writer *w, const char *name) {
    fprintf(w->out, ",\n\"%s\": [", name);
    w->separator = "";
}

static void open_item(writer *w, const char *name, const char *label) {
    fprintf(w->out, "%s\n  {", w->separator);
    json_write_text(w->out, name, label);
    w->separator = ",";
}

static void add_label(const writer *w, const char *name, const char *label) {
    fputs(", ", w->out);
    json_write_text(w->out, name, label);
}

static void close_item(const writer *w, const answer *a, uint32_t index) {
    const char *attribute = a ? result_attribute(a->shape) : NULL;
    if (attribute) json_write_value(w->out, attribute, answer_value(a, index));
    putc('}', w->out);
}

static void write_vertices(writer *w, bool as_nodes) {
    open_list(w, as_nodes ? "nodes" : "vertices");
    for (uint32_t v = 0; v < w->graph->vertex_count; v++) {
        open_item(w, as_nodes ? "id" : "vertex",
                  as_nodes ? node_id(w, v) : graph_label(w->graph, v));
        close_item(w, w->vertices, v);
    }
    fputs("\n]", w->out);
}

static void write_edges(writer *w, const char *name) {
    const graph *g = w->graph;
    const answer *a = w->edges;
    open_list(w, name);
    for (uint32_t i = 0; i < g->edge_count; i++) {
        if (a && a->shape == SHAPE_ORIENTATION && a->values[i] == ANSWER_UNDECIDED) continue;
        graph_prefetch_labels(g, i);
        graph_edge e = a ? answer_edge(g, a, i) : g->edges[i];
        open_item(w, "source", node_id(w, e.source));
        add_label(w, "target", node_id(w, e.target));
        if (w->has_sides) add_label(w, "left", graph_bare_label(g, e.source));
        if (w->has_sides) add_label(w, "right", graph_bare_label(g, e.target));
        close_item(w, a, i);
    }
    fputs("\n]", w->out);
}

static void write_json(FILE *out, const void *table) {
    const result_table *t = table;
    writer w = {out, t->graph, result_part(t, true), result_part(t, false)};
    w.has_sides = w.edges && result_columns_are_sides(w.graph, w.edges->shape);
    w.bare_ids = w.has_sides && !sides_share_a_label(w.graph);
    fprintf(out, "{\"format_version\": 2, \"directed\": %s, \"multigraph\": %s, \"graph\": {}",
            w.edges && w.edges->shape == SHAPE_ORIENTATION ? "true" : "false",
            w.graph->copies ? "true" : "false");
    if (w.vertices) write_vertices(&w, false);
    write_edges(&w, "edges");
    write_vertices(&w, true);
    write_edges(&w, "links");
    fputs("}\n", out);
}

/* ---- Reading ---- */

typedef struct {
    result_reading *r;
    json_cursor json;
    buffer scratch[3];
} parser;

static bool sniff_json(source in) { return text_starts(text_trim(in.rest), "{"); }

static bool is_string(bytes value) { return text_starts(value, "\""); }

static bool fits(const answer *a, bytes value) {
    if (text_is(value, "null")) return true;
    if (a->any_values) return is_string(value) || text_is_numeric(value);
    return text_is_numeric(value) && !text_starts(value, "-");
}

static bytes spell_value(bytes value, buffer *scratch) {
    return text_is(value, "null")     ? text_view("")
           : text_is(value, "1e999")  ? text_view("inf")
           : text_is(value, "-1e999") ? text_view("-inf")
                                      : json_spell(value, scratch);
}

static bool refuse_item(const result_reading *r, const char *attribute) {
    return source_fail(r->in, "each item needs its labels as strings%s%s",
                       !attribute              ? ""
                       : r->answer->any_values ? ", and a number or a string as its "
                                               : ", and a whole number as its ",
                       attribute ? attribute : "");
}

static bool read_item(parser *p) {
    result_reading *r = p->r;
    bool by_vertex = r->answer->shape == SHAPE_VERTEX_VALUES;
    const char *attribute = result_attribute(r->answer->shape);
    bytes from = {0}, to = {0}, value = text_view(attribute ? "" : "null");
    json_enter(&p->json, '{');
    for (bytes key, text; json_next_member(&p->json, &key) && json_take(&p->json, &text);) {
        if (text_is(key, by_vertex ? "vertex" : "source") && !from.size) from = text;
        if (text_is(key, by_vertex ? "vertex" : "target") && !to.size) to = text;
        if (r->bare_labels && text_is(key, "left")) from = text;
        if (r->bare_labels && text_is(key, "right")) to = text;
        if (attribute && text_is(key, attribute)) value = text;
    }
    if (p->json.failed) return false;
    if (!is_string(from) || !is_string(to) || !fits(r->answer, value))
        return refuse_item(r, attribute);
    return result_take(r, json_spell(from, &p->scratch[0]), json_spell(to, &p->scratch[1]),
                       spell_value(value, &p->scratch[2]));
}

/* Leaves the cursor inside the list of the answer. */
static bool find_list(json_cursor *j, const char *name) {
    bytes list = {0};
    json_enter(j, '{');
    for (bytes key, value; json_next_member(j, &key) && json_take(j, &value);)
        if (text_is(key, name)) list = value;
    if (j->failed) return false;
    if (json_peek(j)) return source_fail(j->in, "there is more after the end of the JSON");
    if (!text_starts(list, "[")) return source_fail(j->in, "there is no list \"%s\"", name);
    j->in->rest = list;
    return json_enter(j, '[');
}

static bool read_json(result_reading *r) {
    parser p = {r, {r->in}};
    bool valid = find_list(&p.json, r->answer->shape == SHAPE_VERTEX_VALUES ? "vertices" : "edges");
    while (valid && json_next_item(&p.json)) valid = read_item(&p);
    for (size_t i = 0; i < 3; i++) buffer_free(&p.scratch[i]);
    return valid;
}

const result_format result_json = {"json", sniff_json, write_json, read_json};
