#include "graph/generate/generate.h"

#include <stdlib.h>

#include "graph/builder.h"
#include "graph/generate/families.h"
#include "text/spec.h"

static const family *find_family(const char *description) {
    bytes rest = text_view(description), name = text_next_field(&rest, ':');
    for (const family *f = families; f->name; f++)
        if (text_is(name, f->name)) return f;
    return NULL;
}

bool generate_recognises(const char *description) {
    const char *colon = strchr(description, ':');
    return colon && (find_family(description) || (strchr(colon, '=') && !strchr(description, '/')));
}

static bool read_parameters(const family *f, spec *given, graph_draft *s) {
    bytes keys = text_view(f->keys);
    uint64_t *value = s->values;
    for (bytes fallback; (fallback = text_next_word(&keys)).size; value++) {
        bytes key = text_next_field(&fallback, '=');
        bytes text = spec_take(given, key, fallback);
        if (!text.size) return error_set(s->err, "it needs %.*s=VALUE", (int)key.size, key.data);
        if (!(text_is(key, "p") ? spec_probability(text_view("p"), text, value, s->err)
                                : spec_number(key, text, 0, UINT32_MAX, value, s->err)))
            return false;
    }
    return true;
}

static bool draw(const family *f, const char *description, uint64_t seed, graph_draft *s) {
    spec given;
    if (!spec_parse(&given, text_view(description), s->err)) return false;
    bytes key = text_view("seed"), text = spec_take(&given, key, (bytes){0});
    if (text.size && !spec_number(key, text, 0, INT64_MAX, &seed, s->err)) return false;
    s->seed = seed;
    s->random = random_open(seed, STREAM_GRAPH);
    if (!read_parameters(f, &given, s) || !spec_all_taken(&given, s->err))
        return error_append(s->err, " (its keys are %s and seed)", f->keys);
    return f->draw(s);
}

/* Vertices are numbered as they would be in the edge list that `cleave gen` writes. */
static graph build(const graph_draft *s) {
    builder b = builder_start();
    b.graph.format = text_view("generated");
    for (size_t i = 0; i < s->edge_count; i++) {
        uint32_t source = builder_numbered_vertex(&b, s->edges[i].source);
        builder_edge(&b, source, builder_numbered_vertex(&b, s->edges[i].target));
    }
    for (uint64_t v = 0; v < s->vertex_count; v++) builder_numbered_vertex(&b, v);
    graph g = builder_finish(&b);
    g.repeats_merged = 0; /* A family may draw an edge twice, which is nothing to tell of. */
    g.merged_parallel_edges = false;
    return g;
}

bool generate_graph(const char *description, uint64_t seed, graph *g, error *err) {
    const family *f = find_family(description);
    if (!f) {
        bytes rest = text_view(description);
        error_set(err, "there is no family of graphs %s. The families are:",
                  text_quote(text_next_field(&rest, ':')).text);
        for (f = families; f->name; f++) error_append(err, " %s", f->name);
        return false;
    }
    graph_draft s = {.err = err};
    bool drawn = draw(f, description, seed, &s) || error_context(err, "%s", f->name);
    if (drawn) *g = build(&s);
    free(s.edges);
    return drawn;
}
