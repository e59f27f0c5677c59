/* Adjacency lists: on each line a vertex and then its neighbours, as "a b c" or "a: b, c".
 * networkx's multiline form has "a 2", and then a line such as "b {'weight': 1}" per neighbour. */
#include <inttypes.h>

#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/labels.h"
#include "text/row.h"

enum { SAMPLE_LINES = 2000 };

/* ---- The multiline form ---- */

static bool is_separator(uint8_t c) { return text_is_space(c) || strchr(",;|", c); }

static bytes without_separator(bytes label) {
    if (label.size && is_separator(label.data[label.size - 1])) label.size--;
    return text_trim(label);
}

/* "Ann Lee 3". */
static bool split_head(bytes line, bytes *label, uint64_t *count) {
    size_t start = line.size;
    while (start && !is_separator(line.data[start - 1])) start--;
    *label = without_separator((bytes){line.data, start});
    return label->size && text_to_number(text_after(line, start), count);
}

/* "Bo Kim {'weight': 1}". */
static bool split_neighbor(bytes line, bytes *label, bytes *attributes) {
    size_t start = 1;
    while (start < line.size && !(line.data[start] == '{' && is_separator(line.data[start - 1])))
        start++;
    *label = without_separator((bytes){line.data, start});
    *attributes = text_after(line, start);
    return text_ends(*attributes, "}");
}

/* The first vertex that has neighbours decides. If none has, the answer is `if_edgeless`. */
static bool is_multiline(source in, bool if_edgeless) {
    bytes line, label, attributes;
    uint64_t count = 0;
    while (!count) {
        if (!source_next_content(&in, "#", &line)) return if_edgeless;
        if (!split_head(line, &label, &count)) return false;
    }
    return source_next_content(&in, "#", &line) && split_neighbor(line, &label, &attributes);
}

static bool read_neighbors(const reading *r, uint32_t u, uint64_t count) {
    bytes line, label, attributes;
    for (uint64_t found = 0; found < count; found++) {
        if (!source_next_content(r->in, "#", &line))
            return source_fail(r->in, "the file is cut short: %" PRIu64 " neighbours are missing",
                               count - found);
        if (!split_neighbor(line, &label, &attributes))
            return source_fail(r->in, "this should be a neighbour with its attributes, as in "
                                      "\"b {}\": a count is wrong, or the file is cut short");
        builder_edge(r->out, u, builder_vertex(r->out, label));
        if (!reading_goes_on(r) || !weights_take(r, weights_find_attribute(r, attributes)))
            return false;
    }
    return true;
}

static bool read_multiline(const reading *r) {
    uint64_t count = 0;
    for (bytes line, label; source_next_content(r->in, "#", &line);) {
        if (!split_head(line, &label, &count))
            return source_fail(r->in, "this should be a vertex and its number of neighbours");
        if (!read_neighbors(r, builder_vertex(r->out, label), count)) return false;
    }
    return true;
}

/* ---- A line per vertex ---- */

/* The colon after a vertex, as in "a: b" or "a:". NULL if there is none. */
static const uint8_t *find_colon(bytes line) {
    const uint8_t *colon = memchr(line.data, ':', line.size), *end = line.data + line.size;
    return colon && (colon + 1 == end || text_is_space(colon[1])) ? colon : NULL;
}

static bool has_colons(source in) {
    bytes line;
    for (int i = 0; i < SAMPLE_LINES && source_next_content(&in, "#", &line); i++)
        if (!find_colon(line)) return false;
    return true;
}

/* Gives the line's vertex, and leaves the cells at its first neighbour. */
static bool take_head(cells *c, bool colons, bytes *label) {
    bytes line = c->rest;
    const uint8_t *colon = colons ? find_colon(line) : NULL;
    if (!colon) return cells_next_filled(c, label);
    char delimiter = c->delimiter;
    c->delimiter = ':';
    cells_next(c, label);
    c->delimiter = delimiter;
    line = text_trim(c->rest);
    if (text_starts(line, "[") && text_ends(line, "]"))
        line = (bytes){line.data + 1, line.size - 2};
    cells_start(c, line);
    return true;
}

/* A label that was torn at a space leaves a half that starts no line, or that starts several. */
static void check_heads(const reading *r, const labels *heads, uint64_t lines) {
    uint32_t count = labels_count(heads), vertices = labels_count(r->out->graph.labels);
    if (count == vertices && count == lines) return;
    reading_warn(r,
                 "%u vertices were found on %" PRIu64 " lines, and %s. If labels hold "
                 "spaces, put them in quotes or put tabs between them",
                 vertices, lines,
                 count < vertices ? "some have no line of their own" : "some start several");
}

static bool read_lines(const reading *r) {
    if (r->options->weights)
        return error_set(r->in->err,
                         "%s holds adjacency lists, which have no weights: leave out --weights, "
                         "and every edge weighs 1",
                         r->in->name);
    cells c = {cells_find_delimiter(*r->in)};
    bool colons = has_colons(*r->in);
    labels *heads = labels_create();
    uint64_t lines = 0;
    for (bytes label; !r->out->refusal && cells_next_line(&c, r->in);) {
        if (!take_head(&c, colons, &label)) continue;
        uint32_t u = builder_vertex(r->out, label);
        labels_add(heads, label);
        lines++;
        while (cells_next_filled(&c, &label) && !text_is(label, "#"))
            builder_edge(r->out, u, builder_vertex(r->out, label));
    }
    check_heads(r, heads, lines);
    labels_free(heads);
    cells_free(&c);
    return true;
}

/* networkx starts both forms with the name of the program and "# GMT" with the time. */
static bool is_from_networkx(source in) {
    bytes line;
    return source_next_content(&in, "", &line) && text_starts(line, "#") &&
           source_next_content(&in, "", &line) && text_is(text_next_word(&line), "#") &&
           text_is(text_next_word(&line), "GMT");
}

static likeness sniff(source in) {
    return is_from_networkx(in) || is_multiline(in, false) ? LOOKS_CERTAIN : LOOKS_POSSIBLE;
}

static bool read_lists(reading *r) {
    bool multiline = is_multiline(*r->in, is_from_networkx(*r->in));
    if (!(multiline ? read_multiline(r) : read_lines(r))) return false;
    reading_join_mirrors(r);
    return true;
}

const graph_format format_adjacency_lists = {"adjlist", "adjlist", sniff, read_lists};
