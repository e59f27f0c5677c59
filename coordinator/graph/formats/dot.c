/* Graphviz's DOT. Vertices go by their IDs, and an edge to a subgraph goes to each of its
 * vertices. */
#include <stdlib.h>

#include "graph/formats/directions.h"
#include "graph/formats/dot_lexer.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "support/memory.h"

typedef struct {
    reading *r;
    dot_lexer lexer;
    uint32_t *members; /* The vertices of the open subgraphs and statement. */
    size_t count, capacity;
    buffer id, value;
    quoted default_weight; /* The weight that `edge [...]` set in the open block. */
} parser;

static bool is_id(const dot_lexer *l) { return l->kind == DOT_WORD || l->kind == DOT_STRING; }

static bool is_keyword(const dot_lexer *l, const char *words) {
    return l->kind == DOT_WORD && text_is_among(buffer_view(&l->text), words);
}

static bool take(dot_lexer *l, int kind) {
    if (l->kind != kind) return false;
    dot_advance(l);
    return true;
}

static bool unexpected(const dot_lexer *l, const char *wanted) {
    if (l->kind == DOT_END)
        return source_fail(l->in, "the file is cut short: %s should follow", wanted);
    return source_fail(l->in, "%s should be %s", text_quote(buffer_view(&l->text)).text, wanted);
}

static bool take_id(dot_lexer *l, buffer *copy) {
    if (!is_id(l))
        return unexpected(l, l->kind == '-' ? "part of a name in quotes" : "a name or a value");
    if (copy) buffer_clear(copy);
    if (copy) buffer_append(copy, l->text.data, l->text.size);
    return take(l, l->kind);
}

/* Reads up to the opening brace. */
static bool take_heading(dot_lexer *l, bool *is_directed) {
    if (is_keyword(l, "strict")) dot_advance(l);
    if (!is_keyword(l, "graph digraph")) return false;
    *is_directed = is_keyword(l, "digraph");
    dot_advance(l);
    if (is_id(l)) dot_advance(l);
    return l->kind == '{';
}

static likeness sniff(source in) {
    dot_lexer l = {&in};
    dot_advance(&l);
    bool found = take_heading(&l, &(bool){false});
    buffer_free(&l.text);
    return found ? LOOKS_CERTAIN : LOOKS_UNLIKE;
}

/* A weight that is too long for its place is no number. */
static void keep_weight(quoted *weight, bytes text) {
    if (text.size >= sizeof weight->text) text = text_view("(too long)");
    *weight = (quoted){""};
    if (text.size) memcpy(weight->text, text.data, text.size);
}

/* Keeps the attribute that holds a result's value, and the weight unless `weight` is NULL. */
static bool read_attributes(parser *p, quoted *weight) {
    dot_lexer *l = &p->lexer;
    buffer_clear(&p->value);
    while (take(l, '[')) {
        while (!take(l, ']')) {
            bool wanted = p->r->attribute && text_is(buffer_view(&l->text), p->r->attribute);
            bool weighs = weight && weights_are_called(p->r, buffer_view(&l->text));
            if (!take_id(l, NULL)) return false;
            if (take(l, '=')) {
                if (weighs) keep_weight(weight, buffer_view(&l->text));
                if (!take_id(l, wanted ? &p->value : NULL)) return false;
            }
            if (!take(l, ',')) take(l, ';');
        }
    }
    return true;
}

static bool read_block(parser *p, int depth);

/* The first ID may be in p->id already. A port after a colon is no part of a vertex's name. */
static bool read_vertices(parser *p, bool has_first) {
    dot_lexer *l = &p->lexer;
    do {
        if (!has_first && !take_id(l, &p->id)) return false;
        has_first = false;
        p->members = memory_grow(p->members, &p->capacity, p->count + 1, sizeof *p->members);
        p->members[p->count++] = builder_vertex(p->r->out, buffer_view(&p->id));
        while (take(l, ':'))
            if (!take_id(l, NULL)) return false;
    } while (take(l, ','));
    return reading_goes_on(p->r);
}

static bool starts_subgraph(const dot_lexer *l) {
    return l->kind == '{' || is_keyword(l, "subgraph");
}

static bool read_operand(parser *p, int depth) {
    dot_lexer *l = &p->lexer;
    if (!starts_subgraph(l)) return read_vertices(p, false);
    if (take(l, DOT_WORD) && is_id(l)) dot_advance(l);
    return l->kind != '{' || read_block(p, depth + 1);
}

/* In `a -- b -- {c -- d}` the inner edge is complete before the first one has its attributes. */
static bool read_subsequent(parser *p, int depth) {
    builder *out = p->r->out;
    uint32_t unweighed = out->weighed_count, count = out->graph.edge_count;
    if (!p->r->options->weights || unweighed == count) return read_operand(p, depth);
    out->weighed_count = count;
    if (!read_operand(p, depth)) return false;
    out->weighed_count = unweighed;
    return out->graph.edge_count == count ||
           source_fail(p->r->in, "with --weights, a subgraph late in a chain of edges cannot have "
                                 "edges of its own: write them as a statement of their own");
}

static bool join(parser *p, size_t tails, size_t heads) {
    for (size_t u = tails; u < heads && !p->r->out->muted && !p->r->out->refusal; u++)
        for (size_t v = heads; v < p->count; v++)
            builder_edge(p->r->out, p->members[u], p->members[v]);
    return reading_goes_on(p->r);
}

static void give_values(const parser *p, size_t first_member, uint32_t first_edge, bool has_edges) {
    const reading *r = p->r;
    const graph *g = &r->out->graph;
    if (!r->take_value || r->out->muted) return;
    for (uint32_t e = first_edge; has_edges && e < g->edge_count; e++)
        r->take_value(r->context, g, g->edges[e].source, g->edges[e].target,
                      buffer_view(&p->value));
    if (!has_edges && p->count == first_member + 1)
        r->take_value(r->context, g, p->members[first_member], GRAPH_NONE, buffer_view(&p->value));
}

/* A message names the line on which the statement starts, although the lexer has gone on. */
static bool weigh(const reading *r, const uint8_t *start, const quoted *weight) {
    const uint8_t *reached = r->in->at;
    r->in->at = start;
    bool valid = weights_take(r, text_view(weight->text));
    r->in->at = reached;
    return valid;
}

static bool read_statement(parser *p, int depth) {
    dot_lexer *l = &p->lexer;
    size_t first = p->count, tails = first;
    uint32_t first_edge = p->r->out->graph.edge_count;
    bool has_edges = false, named = !starts_subgraph(l);
    if (is_keyword(l, "edge")) return take(l, DOT_WORD) && read_attributes(p, &p->default_weight);
    if (is_keyword(l, "graph node")) return take(l, DOT_WORD) && read_attributes(p, NULL);
    const uint8_t *start = l->in->at;
    if (named && !take_id(l, &p->id)) return false;
    if (named && take(l, '=')) return take_id(l, NULL);
    if (!(named ? read_vertices(p, true) : read_operand(p, depth))) return false;
    for (; take(l, DOT_EDGE); has_edges = true) {
        size_t heads = p->count;
        if (!read_subsequent(p, depth) || !join(p, tails, heads)) return false;
        tails = heads;
    }
    quoted weight = p->default_weight;
    if (!read_attributes(p, has_edges ? &weight : NULL)) return false;
    give_values(p, first, first_edge, has_edges);
    return weigh(p->r, start, &weight);
}

static bool read_block(parser *p, int depth) {
    dot_lexer *l = &p->lexer;
    if (depth > MAX_NESTING)
        return source_fail(l->in, "subgraphs are nested over %d deep", MAX_NESTING);
    quoted outer_weight = p->default_weight;
    for (take(l, '{'); !take(l, '}');) {
        if (!take(l, ';') && !read_statement(p, depth)) return false;
        if (depth == 0) p->count = 0;
    }
    p->default_weight = outer_weight;
    return true;
}

static bool read_graph(parser *p) {
    const reading *r = p->r;
    if (r->options->keep_repeats && !r->out->muted && is_keyword(&p->lexer, "strict"))
        return source_fail(r->in, "a strict graph has no parallel edges: take out the word "
                                  "\"strict\", or leave out --keep-repeats");
    bool is_directed = false;
    if (!take_heading(&p->lexer, &is_directed))
        return unexpected(&p->lexer, "\"graph {\" or \"digraph {\"");
    directions_mark(r, is_directed);
    return read_block(p, 0);
}

static bool read_dot(reading *r) {
    parser p = {r, {r->in}};
    bool valid = true;
    buffer_reserve(&p.id, 1);
    buffer_reserve(&p.value, 1);
    dot_advance(&p.lexer);
    do {
        reading_next_graph(r);
        valid = read_graph(&p);
        take(&p.lexer, ';');
    } while (valid && p.lexer.kind != DOT_END);
    free(p.members);
    buffer_free(&p.lexer.text);
    buffer_free(&p.id);
    buffer_free(&p.value);
    return valid;
}

const graph_format format_dot = {"dot gv", "dot gv", sniff, read_dot};
