/* GML: keys with values, where a value is a word, a string or a list in brackets. */
#include <stdlib.h>

#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"

typedef enum { END, WORD, STRING, OPEN, CLOSE } token_kind;

typedef struct {
    token_kind kind;
    bytes text;
} token;

typedef struct {
    reading *r;
    display_names labels, names; /* igraph writes `name` where others write `label`. */
    buffer decoded;
    uint64_t nodes;
} parser;

static token next_token(source *in) {
    bytes *rest = &in->rest;
    while (rest->size && (text_is_space(rest->data[0]) || rest->data[0] == '#')) {
        if (rest->data[0] == '#')
            text_next_field(rest, '\n');
        else
            *rest = text_after(*rest, 1);
    }
    if (!rest->size) return (token){END};
    in->at = rest->data;
    if (rest->data[0] == '"') {
        *rest = text_after(*rest, 1);
        bytes text = text_next_field(rest, '"');
        return (token){text.data + text.size == rest->data ? END : STRING, text};
    }
    token t = {rest->data[0] == '[' ? OPEN : rest->data[0] == ']' ? CLOSE : WORD, {rest->data, 1}};
    while (t.kind == WORD && t.text.size < rest->size && !text_is_space(rest->data[t.text.size]) &&
           !strchr("[]\"", rest->data[t.text.size]))
        t.text.size++;
    *rest = text_after(*rest, t.text.size);
    return t;
}

/* Leaves the source after "graph [". Whatever stands before that is a title. */
static bool find_graph(source *in, size_t most_tokens) {
    for (token t, before = {END}; most_tokens-- && (t = next_token(in)).kind != END; before = t)
        if (t.kind == OPEN && before.kind == WORD && text_is(before.text, "graph")) return true;
    return false;
}

static likeness sniff(source in) { return find_graph(&in, 40) ? LOOKS_CERTAIN : LOOKS_UNLIKE; }

/* The entities from 192 on. */
static const char latin_1[] =
    "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
    "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml "
    "Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc "
    "euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash "
    "ugrave uacute ucirc uuml yacute thorn yuml";

/* Appends the character of an entity such as &amp; or &#252; and tells whether it was one. */
static bool decode_entity(bytes name, buffer *out) {
    static const char *const named[] = {"amp", "&", "quot", "\"", "lt", "<",
                                        "gt",  ">", "apos", "'",  NULL};
    for (const char *const *pair = named; *pair; pair += 2)
        if (text_is(name, pair[0])) return text_append_character(out, (uint8_t)pair[1][0]);
    bytes rest = text_view(latin_1);
    for (unsigned code = 192; rest.size; code++)
        if (bytes_equal(text_next_word(&rest), name)) return text_append_character(out, code);
    char digits[12] = "", *end = NULL;
    if (!text_starts(name, "#") || name.size >= sizeof digits) return false;
    memcpy(digits, name.data, name.size);
    bool hex = text_starts(name, "#x");
    unsigned long code = strtoul(digits + 1 + hex, &end, hex ? 16 : 10);
    return !*end && text_append_character(out, code);
}

static bytes decode(parser *p, bytes text) {
    buffer_clear(&p->decoded);
    buffer_reserve(&p->decoded, 1);
    while (text.size) {
        const uint8_t *end =
            text.data[0] == '&' ? memchr(text.data, ';', text.size < 12 ? text.size : 12) : NULL;
        bool entity = end && decode_entity((bytes){text.data + 1, (size_t)(end - text.data) - 1},
                                           &p->decoded);
        if (!entity) buffer_append(&p->decoded, text.data, 1);
        text = text_after(text, entity ? (size_t)(end - text.data) + 1 : 1);
    }
    return buffer_view(&p->decoded);
}

static bool cut_short(const source *in) {
    return source_fail(in, "the file is cut short: a [ or a quote is not closed");
}

static bool skip_list(source *in) {
    for (int depth = 1; depth > 0;) {
        token_kind kind = next_token(in).kind;
        depth += (kind == OPEN) - (kind == CLOSE);
        if (kind == END) return cut_short(in);
        if (depth > MAX_NESTING)
            return source_fail(in, "lists are nested over %d deep", MAX_NESTING);
    }
    return true;
}

/* At the end of the list it gives a key of kind CLOSE. */
static bool next_pair(source *in, token *key, token *value) {
    *key = next_token(in);
    *value = key->kind == CLOSE ? *key : next_token(in);
    if (key->kind == END || value->kind == END) return cut_short(in);
    return key->kind == CLOSE || (key->kind == WORD && value->kind != CLOSE) ||
           source_fail(in, "%s should be a key with a value", text_quote(key->text).text);
}

/* Reads a list, and keeps the values of its `keys`, which end in NULL, and the weight unless that
 * is NULL. */
static bool read_item(const reading *r, const char *const *keys, bytes *found, bytes *weight) {
    source *in = r->in;
    for (size_t i = 0; keys[i]; i++) found[i] = text_view("");
    for (token key, value; next_pair(in, &key, &value);) {
        if (key.kind == CLOSE) return true;
        if (value.kind == OPEN && !skip_list(in)) return false;
        for (size_t i = 0; keys[i]; i++)
            if (value.kind != OPEN && text_is(key.text, keys[i])) found[i] = value.text;
        if (value.kind != OPEN && weight && weights_are_called(r, key.text)) *weight = value.text;
    }
    return false;
}

static bool read_node(parser *p) {
    bytes found[3];
    if (!read_item(p->r, (const char *const[]){"id", "label", "name", NULL}, found, NULL))
        return false;
    if (!found[0].size) return source_fail(p->r->in, "a node has no id");
    uint32_t v = builder_vertex(p->r->out, decode(p, found[0]));
    if (p->r->out->muted) return true;
    display_names_set(&p->labels, v, decode(p, found[1]));
    display_names_set(&p->names, v, decode(p, found[2]));
    p->nodes++;
    return true;
}

static bool read_edge(parser *p) {
    bytes found[2], weight = text_view("");
    const uint8_t *start = p->r->in->at;
    if (!read_item(p->r, (const char *const[]){"source", "target", NULL}, found, &weight))
        return false;
    if (!found[0].size || !found[1].size)
        return source_fail(p->r->in, "an edge needs a source and a target");
    uint32_t u = builder_vertex(p->r->out, decode(p, found[0]));
    builder_edge(p->r->out, u, builder_vertex(p->r->out, decode(p, found[1])));
    p->r->in->at = weight.size ? weight.data : start;
    return weights_take(p->r, weight);
}

static bool read_graph(parser *p) {
    for (token key, value; reading_goes_on(p->r) && next_pair(p->r->in, &key, &value);) {
        if (key.kind == CLOSE) return true;
        if (text_is(key.text, "directed")) directions_take(p->r, key.text, value.text);
        if (value.kind != OPEN) continue;
        if (!(text_is(key.text, "node")   ? read_node(p)
              : text_is(key.text, "edge") ? read_edge(p)
                                          : skip_list(p->r->in)))
            return false;
    }
    return false;
}

static bool read_gml(reading *r) {
    parser p = {r, .names.keeps_ids = true};
    bool valid = true;
    while (valid && find_graph(r->in, SIZE_MAX)) {
        reading_next_graph(r);
        valid = read_graph(&p);
    }
    reading_check_declared(r, p.nodes);
    display_names_apply(r, p.labels.text.size ? &p.labels : &p.names, 0);
    display_names_free(&p.names);
    buffer_free(&p.decoded);
    return valid && (r->graphs_seen || source_fail(r->in, "there is no \"graph [\""));
}

const graph_format format_gml = {"gml", "gml", sniff, read_gml};
