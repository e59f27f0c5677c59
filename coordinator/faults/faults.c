/* Parses fault SPECs, from the command line and from files. */
#include "faults/faults.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/number.h"
#include "text/source.h"
#include "text/spec.h"

/* A NULL name ends the list. */
static const fault_kind fault_kinds[] = {
    {"kill", "times", AIM_VERTICES, EACH_ROUND, ACTION_KILL},
    {"pause", "ms", AIM_VERTICES, EACH_ROUND, ACTION_PAUSE},
    {"reset", "", AIM_EDGES, EACH_ROUND, ACTION_RESET},
    {"corrupt", "", AIM_EDGES, EACH_MESSAGE, ACTION_NONE, EFFECT_CORRUPT},
    {"delay", "ms jitter", AIM_EDGES, EACH_MESSAGE, ACTION_NONE, EFFECT_DELAY},
    {"partition", "ms", AIM_SIDE, EACH_ROUND, ACTION_PARTITION},
    {"lose", "", AIM_HOSTS, EACH_ROUND, ACTION_LOSE},
    {"drop", "", AIM_EDGES, EACH_MESSAGE, ACTION_NONE, EFFECT_LOSE, .visible = true},
    {"cut", "", AIM_EDGES, PERMANENT, ACTION_CUT, EFFECT_LOSE, .visible = true},
    {"crash", "", AIM_VERTICES, PERMANENT, ACTION_CRASH, .visible = true},
    {0},
};

static bytes take(spec *s, const char *key) { return spec_take(s, text_view(key), (bytes){0}); }

static bool take_number(spec *s, const char *key, uint64_t least, uint64_t *value, error *err) {
    bytes text = take(s, key);
    return !text.size || spec_number(text_view(key), text, least, INT32_MAX, value, err);
}

/* ---- Targets ---- */

static uint32_t find_vertex(const graph *g, bytes escaped) {
    buffer label = {0};
    buffer_reserve(&label, escaped.size);
    for (size_t i = 0; i < escaped.size; i++) {
        i += escaped.data[i] == '\\' && i + 1 < escaped.size;
        label.data[label.size++] = escaped.data[i];
    }
    uint32_t v = graph_find_vertex(g, buffer_view(&label));
    buffer_free(&label);
    return v;
}

/* Labels may hold dashes, so each dash is tried as the one between the two. */
static bool find_edge(fault *f, const graph *g, bytes text, error *err) {
    for (size_t at = 0; at < text.size; at += text.data[at] == '\\' ? 2 : 1) {
        if (text.data[at] != '-') continue;
        uint32_t u = find_vertex(g, (bytes){text.data, at}),
                 v = find_vertex(g, text_after(text, at + 1));
        uint32_t edge = u == GRAPH_NONE || v == GRAPH_NONE ? GRAPH_NONE : graph_find_edge(g, u, v);
        if (edge != GRAPH_NONE && f->edge != GRAPH_NONE && edge != f->edge)
            return error_set(err, "%s could be two edges: write a dash in a label as \\-",
                             text_quote(text).text);
        if (edge != GRAPH_NONE) f->edge = edge;
    }
    return f->edge != GRAPH_NONE ||
           error_set(err, "the graph has no edge %s; an edge is written as %s",
                     text_quote(text).text, g->has_sides ? "L/A-R/B" : "A-B");
}

static bool read_copy(fault *f, spec *s, const graph *g, error *err) {
    uint32_t copies = 1;
    for (uint32_t e = f->edge; g->copies && (e = g->copies[e].next) != GRAPH_NONE;) copies++;
    bytes text = take(s, "copy");
    return !text.size || spec_number(text_view("copy"), text, 1, copies, &f->copy, err);
}

static bool read_target(fault *f, spec *s, const graph *g, error *err) {
    bytes host = take(s, "host");
    bytes vertex = f->kind->aim != AIM_HOSTS ? take(s, "vertex") : (bytes){0};
    bytes edge = f->kind->aim == AIM_EDGES ? take(s, "edge") : (bytes){0};
    if (!!vertex.size + !!host.size + !!edge.size > 1)
        return error_set(err, "it takes only one of vertex, edge and host");
    if (host.size) f->host = memory_format("%.*s", (int)host.size, host.data);
    if (vertex.size && (f->vertex = find_vertex(g, vertex)) == GRAPH_NONE)
        return error_set(err, "the graph has no vertex %s%s", text_quote(vertex).text,
                         g->has_sides ? "; a vertex is written as L/A or R/B" : "");
    if (edge.size && !(find_edge(f, g, edge, err) && read_copy(f, s, g, err))) return false;
    return take_number(s, "count", 1, &f->count, err);
}

/* ---- Chance and time ---- */

static bool read_time(fault *f, spec *s, error *err) {
    const fault_kind *kind = f->kind;
    bytes p = take(s, "p");
    bool aimed = f->host || f->vertex != GRAPH_NONE || f->edge != GRAPH_NONE || f->count;
    if ((p.size && !spec_probability(p, &f->p_e9, err)) ||
        !take_number(s, "round", 1, &f->first_round, err))
        return false;
    bool one_round =
        kind->timing == EACH_ROUND && (f->first_round || !p.size || kind->aim == AIM_SIDE);
    if (!f->first_round) f->first_round = 1;
    f->last_round = one_round ? f->first_round : UINT64_MAX;
    f->most_hits = kind->effect == EFFECT_CORRUPT && !p.size ? 1 : UINT64_MAX;
    if (!p.size && !aimed && kind->aim == AIM_SIDE)
        f->p_e9 = BILLION / 2;
    else if (!p.size && !aimed && kind->effect != EFFECT_DELAY)
        f->count = 1;
    return kind->timing == PERMANENT ||
           take_number(s, "until", f->first_round, &f->last_round, err);
}

static bool read_own_keys(fault *f, spec *s, error *err) {
    const char *keys = f->kind->keys;
    if (strstr(keys, "ms") && !take(s, "ms").size)
        return error_set(err, "it needs ms=MILLISECONDS");
    return (!strstr(keys, "ms") || take_number(s, "ms", 0, &f->ms, err)) &&
           (!strstr(keys, "jitter") || take_number(s, "jitter", 0, &f->jitter_ms, err)) &&
           (!strstr(keys, "times") || take_number(s, "times", 1, &f->times, err));
}

static bool read_fault(fault *f, bytes text, const graph *g, error *err) {
    spec s;
    if (!spec_parse(&s, text, err)) return false;
    while (f->kind->name && !text_is(s.kind, f->kind->name)) f->kind++;
    if (f->kind->name)
        return read_target(f, &s, g, err) && read_time(f, &s, err) && read_own_keys(f, &s, err) &&
               spec_all_taken(&s, err);
    error_set(err, "there is no such kind. The kinds are:");
    for (const fault_kind *kind = fault_kinds; kind->name; kind++)
        error_append(err, " %s", kind->name);
    return false;
}

/* ---- Lists ---- */

static void fault_free(fault *f) {
    free(f->text);
    free(f->host);
    free(f->targets);
}

/* The caller has to free `f` even on failure. */
static bool parse_fault(fault *f, bytes text, const graph *g, error *err) {
    *f = (fault){fault_kinds,          memory_format("%.*s", (int)text.size, text.data),
                 .vertex = GRAPH_NONE, .edge = GRAPH_NONE,
                 .p_e9 = BILLION,      .times = 1};
    return read_fault(f, text, g, err) || error_context(err, "fault %s", text_quote(text).text);
}

bool faults_add(fault_list *list, bytes text, const graph *g, error *err) {
    list->items = memory_resize(list->items, list->count + 1, sizeof(fault));
    fault *f = &list->items[list->count++];
    if (!parse_fault(f, text, g, err)) return false;
    f->stream = !f->kind->visible;
    for (const fault *earlier = list->items; earlier < f; earlier++)
        f->stream += earlier->kind->visible == f->kind->visible ? 2 : 0;
    return true;
}

/* What comes before the last # that follows white space. It is empty if there is no such #. */
static bytes before_last_hash(bytes text) {
    size_t at = text.size ? text.size - 1 : 0;
    while (at && !(text.data[at] == '#' && text_is_space(text.data[at - 1]))) at--;
    return text_trim((bytes){text.data, at});
}

static bool has_hash(const char *name) { return before_last_hash(text_view(name)).size; }

static bool names_label_with_hash(const fault *f, const graph *g) {
    if (f->edge == GRAPH_NONE)
        return f->vertex != GRAPH_NONE && has_hash(graph_label(g, f->vertex));
    graph_edge e = g->edges[f->edge];
    return has_hash(graph_label(g, e.source)) || has_hash(graph_label(g, e.target));
}

/* A label may hold " #" too. So text is cut off at each # from the right until a valid SPEC is
 * left, but never inside a label that the graph has. The name of a host holds no space. */
static bytes without_comment(bytes line, const graph *g) {
    bool longer_had_hash_label = false;
    if (!before_last_hash(line).size) return line;
    for (bytes text = line; text.size; text = before_last_hash(text)) {
        fault f;
        bool valid = parse_fault(&f, text, g, &(error){""}) && !(f.host && has_hash(f.host));
        bool has_hash_label = names_label_with_hash(&f, g);
        fault_free(&f);
        if (longer_had_hash_label && !has_hash_label) break;
        if (valid) return text;
        line = text;
        longer_had_hash_label = has_hash_label;
    }
    return line;
}

bool faults_add_file(fault_list *list, const char *path, const graph *g, error *err) {
    source in;
    error cause;
    bool valid = true;
    if (!source_open(&in, path, NULL, NULL, err)) return false;
    for (bytes line; valid && source_next_content(&in, "#", &line);)
        valid = faults_add(list, without_comment(line, g), g, &cause) ||
                source_fail(&in, "%s", cause.text);
    source_close(&in);
    return valid;
}

bool faults_have(const fault_list *list, const char *kind) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].kind->name, kind) == 0) return true;
    return false;
}

bool faults_are_visible(const fault_list *list) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind->visible && list->items[i].p_e9 > 0) return true;
    return false;
}

void faults_free(fault_list *list) {
    for (size_t i = 0; i < list->count; i++) fault_free(&list->items[i]);
    free(list->items);
    *list = (fault_list){0};
}
