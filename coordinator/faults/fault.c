#include "faults/fault.h"

#include <sodium.h>
#include <stdlib.h>

#include "faults/spec_labels.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/order.h"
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
    {"cut", "side", AIM_EDGES, PERMANENT, ACTION_CUT, EFFECT_LOSE, .visible = true},
    {"crash", "reach partial", AIM_VERTICES, PERMANENT, ACTION_CRASH, .visible = true},
    {"late", "by overtake", AIM_EDGES, EACH_MESSAGE, ACTION_NONE, EFFECT_LATE, .visible = true},
    {"duplicate", "", AIM_EDGES, EACH_MESSAGE, ACTION_NONE, EFFECT_DUPLICATE, .visible = true},
    {"reboot", "", AIM_VERTICES, EACH_ROUND, ACTION_REBOOT, .visible = true},
    {"forge", "message", AIM_EDGES, EACH_MESSAGE, ACTION_FORGE, EFFECT_FORGE, .visible = true},
    {"byzantine", "", AIM_VERTICES, PERMANENT, ACTION_NONE, EFFECT_BETRAY, .visible = true},
    {0},
};

static bytes take(spec *s, const char *key) { return spec_take(s, text_view(key), (bytes){0}); }

static bool take_number(spec *s, const char *key, uint64_t least, uint64_t *value, error *err) {
    bytes text = take(s, key);
    return !text.size || spec_number(text_view(key), text, least, INT32_MAX, value, err);
}

/* The value of a key that only some kinds have. It is empty for the others. */
static bytes take_own(const fault *f, spec *s, const char *key) {
    return *f->kind->keys && text_is_among(text_view(key), f->kind->keys) ? take(s, key)
                                                                          : (bytes){0};
}

random_stream *fault_random(fault *f) {
    if (f->random) return f->random;
    f->random = memory_resize(NULL, 1, sizeof *f->random);
    *f->random = random_open(f->seed, STREAM_FAULTS + f->stream);
    return f->random;
}

uint64_t fault_spared(fault *f) {
    return f->p_e9 == BILLION ? 0 : random_failures(fault_random(f), f->p_e9);
}

bool fault_lists(const fault *f, uint32_t vertex) {
    return f->listed && bsearch(&vertex, f->listed, f->listed_count, sizeof vertex, order_u32);
}

/* ---- Targets ---- */

static bool read_copy(fault *f, spec *s, const graph *g, error *err) {
    uint32_t copies = 1;
    for (uint32_t e = f->edge; g->copies && (e = g->copies[e].next) != GRAPH_NONE;) copies++;
    bytes text = take(s, "copy");
    return !text.size || spec_number(text_view("copy"), text, 1, copies, &f->copy, err);
}

/* With both ends it names an edge. With one it names the edges of that vertex. */
static bool read_direction(fault *f, bytes from, bytes to, const graph *g, error *err) {
    if ((from.size && !spec_find_vertex(g, from, &f->from, err)) ||
        (to.size && !spec_find_vertex(g, to, &f->to, err)))
        return false;
    if (!from.size || !to.size) f->vertex = from.size ? f->from : f->to;
    return !from.size || !to.size || (f->edge = graph_find_edge(g, f->from, f->to)) != GRAPH_NONE ||
           error_set(err, "the graph has no edge between %s and %s", text_quote(from).text,
                     text_quote(to).text);
}

static bool read_target(fault *f, spec *s, const graph *g, error *err) {
    bool on_edges = f->kind->aim == AIM_EDGES;
    bytes host = take(s, "host"), side = take_own(f, s, "side"), none = {0};
    bytes vertex = f->kind->aim != AIM_HOSTS ? take(s, "vertex") : none;
    bytes edge = on_edges ? take(s, "edge") : none;
    bytes from = on_edges ? take(s, "from") : none, to = on_edges ? take(s, "to") : none;
    if (!!vertex.size + !!host.size + !!edge.size + !!side.size + (from.size || to.size) > 1)
        return error_set(err, "it takes only one of %svertex, edge and host%s",
                         side.size ? "side, " : "", on_edges ? ", or else from and to" : "");
    if (host.size) f->host = memory_format("%.*s", (int)host.size, host.data);
    return (!vertex.size || spec_find_vertex(g, vertex, &f->vertex, err)) &&
           (!edge.size || spec_find_edge(g, edge, &f->edge, err)) &&
           (!side.size || spec_find_vertices(g, side, &f->listed, &f->listed_count, err)) &&
           (!(from.size || to.size) || read_direction(f, from, to, g, err)) &&
           (f->edge == GRAPH_NONE || read_copy(f, s, g, err)) &&
           take_number(s, "count", 1, &f->count, err);
}

/* ---- Chance and time ---- */

/* A cut or a traitor that is given one time lasts from then on. */
static bool read_clock(fault *f, bytes at, error *err) {
    f->by_clock = true;
    if (!spec_span(at, &f->first_time, &f->last_time, err)) return false;
    if (!text_holds_any(at, ".") && f->kind->timing == PERMANENT && f->kind->effect)
        f->last_time = UINT64_MAX;
    return true;
}

static bool read_rounds(fault *f, spec *s, bool has_chance, error *err) {
    if (!take_number(s, "round", 1, &f->first_time, err)) return false;
    bool one_round =
        f->kind->timing == EACH_ROUND && (f->first_time || !has_chance || f->kind->aim == AIM_SIDE);
    if (!f->first_time) f->first_time = 1;
    f->last_time = one_round ? f->first_time : UINT64_MAX;
    return f->kind->action == ACTION_CRASH ||
           take_number(s, "until", f->first_time, &f->last_time, err);
}

static bool read_time(fault *f, spec *s, error *err) {
    const fault_kind *kind = f->kind;
    bytes p = take(s, "p"), at = take(s, "at");
    bool aimed =
        f->host || f->vertex != GRAPH_NONE || f->edge != GRAPH_NONE || f->count || f->listed;
    if (p.size && !spec_probability(text_view("p"), p, &f->p_e9, err)) return false;
    f->most_hits = kind->effect == EFFECT_CORRUPT && !p.size ? 1 : UINT64_MAX;
    if (!p.size && !aimed && kind->aim == AIM_SIDE)
        f->p_e9 = BILLION / 2;
    else if (!p.size && !aimed && kind->effect != EFFECT_DELAY)
        f->count = 1;
    if (!at.size) return read_rounds(f, s, p.size, err);
    if (take(s, "round").size || take(s, "until").size)
        return error_set(
            err,
            "at counts time by the clock, and round and until by executed rounds: choose one way");
    return read_clock(f, at, err);
}

/* ---- The keys of single kinds ---- */

static bool read_delays(fault *f, spec *s, error *err) {
    const char *keys = f->kind->keys;
    if (strstr(keys, "ms") && !take(s, "ms").size)
        return error_set(err, "it needs ms=MILLISECONDS");
    if (f->kind->effect == EFFECT_LATE) f->delay = 1;
    return spec_yes_or_no("overtake", take_own(f, s, "overtake"), &f->overtake, err) &&
           (!strstr(keys, "ms") || take_number(s, "ms", 0, &f->delay, err)) &&
           (!strstr(keys, "by") || take_number(s, "by", 1, &f->delay, err)) &&
           (!strstr(keys, "jitter") || take_number(s, "jitter", 0, &f->jitter_ms, err)) &&
           (!strstr(keys, "times") || take_number(s, "times", 1, &f->times, err));
}

static bool read_last_step(fault *f, spec *s, const graph *g, error *err) {
    bytes reach = take_own(f, s, "reach"), partial = take_own(f, s, "partial");
    f->takes_last_step = reach.size || partial.size;
    if (reach.size && partial.size) return error_set(err, "it takes only one of reach and partial");
    if (!reach.size)
        return !partial.size ||
               spec_probability(text_view("partial"), partial, &f->partial_e9, err);
    if (!spec_find_vertices(g, reach, &f->listed, &f->listed_count, err)) return false;
    for (size_t i = 0; f->vertex != GRAPH_NONE && i < f->listed_count; i++)
        if (graph_find_edge(g, f->vertex, f->listed[i]) == GRAPH_NONE)
            return error_set(err, "reach names %s, which is no neighbour of %s",
                             graph_name(g, f->listed[i]).text, graph_name(g, f->vertex).text);
    return true;
}

static bool read_forgery(fault *f, spec *s, error *err) {
    bytes hex = take_own(f, s, "message");
    f->silences = hex.size && text_is(hex, "none");
    if (f->kind->effect != EFFECT_FORGE || f->silences || (hex.size && text_is(hex, "-")))
        return true;
    return (hex.size &&
            sodium_hex2bin(buffer_reserve(&f->forgery, hex.size), hex.size, (const char *)hex.data,
                           hex.size, NULL, &f->forgery.size, NULL) == 0) ||
           error_set(err, "it needs message=HEX with two digits for each byte, such as 01ff, or - "
                          "for no bytes, or none for no message");
}

static bool read_fault(fault *f, bytes text, const graph *g, error *err) {
    spec s;
    if (!spec_parse(&s, text, err)) return false;
    while (f->kind->name && !text_is(s.kind, f->kind->name)) f->kind++;
    if (f->kind->name)
        return read_target(f, &s, g, err) && read_time(f, &s, err) && read_delays(f, &s, err) &&
               read_last_step(f, &s, g, err) && read_forgery(f, &s, err) && spec_all_taken(&s, err);
    error_set(err, "there is no such kind. The kinds are:");
    for (const fault_kind *kind = fault_kinds; kind->name; kind++)
        error_append(err, " %s", kind->name);
    return false;
}

bool fault_parse(fault *f, bytes text, const graph *g, error *err) {
    *f = (fault){fault_kinds, memory_format("%.*s", (int)text.size, text.data), .p_e9 = BILLION,
                 .times = 1};
    f->vertex = f->edge = f->from = f->to = GRAPH_NONE;
    return read_fault(f, text, g, err) || error_context(err, "fault %s", text_quote(text).text);
}

void fault_free(fault *f) {
    free(f->text);
    free(f->host);
    free(f->targets);
    free(f->listed);
    free(f->random);
    buffer_free(&f->forgery);
}
