/* Pajek: "*Vertices n" with optional names, then sections of edges, lists of neighbours or a
 * matrix. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/numbering.h"
#include "graph/formats/weights.h"

typedef enum { OTHER, UNKNOWN, VERTICES, PAIRS, LISTS, MATRIX } section;

typedef struct {
    section section;
    bool open;
    numbering numbers;
    display_names names;
    uint64_t named, cell;
    uint64_t first_mode; /* The size of one side of a two-mode network. */
    bool has_edges, has_square_matrix;
    bytes heading; /* The first word of the section, such as *Arcs. */
} network;

static likeness sniff(source in) {
    bytes line;
    for (int i = 0; i < 40 && source_next_content(&in, "%#", &line); i++)
        if (text_is(text_next_word(&line), "*vertices") && text_is_integer(text_next_word(&line)))
            return LOOKS_CERTAIN;
    return LOOKS_UNLIKE;
}

/* A name without quotes runs up to the coordinates or the style. */
static bytes bare_name(bytes line) {
    bytes name = text_next_word(&line);
    for (bytes word;
         (word = text_next_word(&line)).size && !text_is_numeric(word) &&
         !text_is_among(word,
                        "ellipse box diamond triangle cross empty ic bc lc x_fact y_fact s_size");)
        name.size = (size_t)(word.data + word.size - name.data);
    return name;
}

static bool read_vertex(const reading *r, network *net, bytes line) {
    uint32_t v = 0;
    if (!numbering_take(r, &net->numbers, text_next_word(&line), &v)) return false;
    bytes name = text_trim(line);
    if (text_starts(name, "\"")) {
        line = text_after(name, 1);
        name = text_next_field(&line, '"');
        if (name.data + name.size == line.data)
            return source_fail(r->in, "a name has no closing quote");
    } else {
        name = bare_name(line);
    }
    if (!r->out->muted) display_names_set(&net->names, v, name);
    net->named++;
    return true;
}

static bool read_list(const reading *r, network *net, bytes line) {
    uint32_t u = 0, v = 0;
    if (!numbering_take(r, &net->numbers, text_next_word(&line), &u)) return false;
    for (bytes word; (word = text_next_word(&line)).size; builder_edge(r->out, u, v))
        if (!numbering_take(r, &net->numbers, word, &v)) return false;
    return reading_goes_on(r) && weights_take_only(r, text_view(""));
}

static uint64_t matrix_columns(const network *net) { return net->numbers.count - net->first_mode; }

static uint64_t matrix_cells(const network *net) {
    return matrix_columns(net) * (net->first_mode ? net->first_mode : net->numbers.count);
}

static bool read_cells(const reading *r, network *net, bytes line) {
    if (net->numbers.has_zero) return source_fail(r->in, "the vertices of a matrix count from 1");
    net->numbers.has_count = true;
    net->has_square_matrix = !net->first_mode;
    r->out->is_matrix |= !r->out->muted;
    for (bytes word; (word = text_next_word(&line)).size; net->cell++) {
        uint64_t columns = matrix_columns(net);
        if (!columns || net->cell == matrix_cells(net))
            return source_fail(r->in, "the matrix has too many entries");
        if (text_is_zero(word)) continue;
        builder_edge(r->out, (uint32_t)(net->cell / columns + 1),
                     (uint32_t)(net->first_mode + net->cell % columns + 1));
        if (!weights_take_only(r, word)) return false;
    }
    return reading_goes_on(r);
}

static bool end_section(const reading *r, const network *net) {
    return net->section != MATRIX ||
           reading_check_count(r, "entries", matrix_cells(net), net->cell, true);
}

static bool end_network(const reading *r, network *net) {
    if (!net->open) return true;
    if (!net->has_edges && net->named &&
        !reading_check_count(r, "vertices", net->numbers.count, net->named, true))
        return false;
    if (net->has_square_matrix) directions_check_matrix(r);
    numbering_finish(r, &net->numbers);
    display_names_apply(r, &net->names, !net->numbers.has_zero);
    *net = (network){OTHER};
    return true;
}

/* In a project file, a partition or a vector has a *Vertices line of its own. */
static bool start_section(reading *r, network *net, bytes line, bool *in_network) {
    bytes word = text_next_word(&line);
    if (!end_section(r, net)) return false;
    net->cell = 0;
    net->heading = word;
    net->section = text_is_among(word, "*edges *arcs")           ? PAIRS
                   : text_is_among(word, "*edgeslist *arcslist") ? LISTS
                   : text_is(word, "*matrix")                    ? MATRIX
                                                                 : OTHER;
    net->has_edges |= net->section != OTHER;
    if (net->section != OTHER)
        return net->open || source_fail(r->in, "there is no *Vertices before this");
    if (!text_is(word, "*vertices")) {
        bool of_vertices =
            text_is_among(word, "*partition *vector *permutation *cluster *hierarchy");
        if (of_vertices || text_is(word, "*network")) *in_network = !of_vertices;
        if (*in_network && !text_is_among(word, "*description *date *events"))
            net->section = UNKNOWN;
        return true;
    }
    if (!*in_network) return true;
    if (!end_network(r, net) || !numbering_declare(r, &net->numbers, text_next_word(&line)))
        return false;
    if (!text_to_number(text_next_word(&line), &net->first_mode) ||
        net->first_mode > net->numbers.count)
        net->first_mode = 0;
    reading_next_graph(r);
    net->open = true;
    net->section = VERTICES;
    return true;
}

/* A section that cleave does not know is skipped, unless it could be a misspelt one of edges. */
static bool skip_line(const reading *r, const network *net, bytes line) {
    bytes first = text_next_word(&line);
    return !text_is_integer(first) || !text_is_integer(text_next_word(&line)) ||
           source_fail(r->in, "this looks like an edge, but there is no section %s for edges",
                       text_quote(net->heading).text);
}

static bool read_line(const reading *r, network *net, bytes line) {
    directions_mark(r, text_starts(net->heading, "*arcs"));
    if (net->section == UNKNOWN) return skip_line(r, net, line);
    if (net->section == VERTICES) return read_vertex(r, net, line);
    if (net->section == PAIRS) return numbering_edge(r, &net->numbers, &line);
    if (net->section == LISTS) return read_list(r, net, line);
    return net->section != MATRIX || read_cells(r, net, line);
}

static bool read_pajek(reading *r) {
    network net = {OTHER};
    bool valid = true, in_network = true;
    for (bytes line; valid && source_next_content(r->in, "%#", &line);)
        valid = line.data[0] == '*' ? start_section(r, &net, line, &in_network)
                                    : read_line(r, &net, line);
    valid = valid && end_section(r, &net) && end_network(r, &net) &&
            (r->graphs_seen || source_fail(r->in, "there is no *Vertices"));
    display_names_apply(r, &net.names, 0);
    return valid;
}

const graph_format format_pajek = {"pajek", "net paj", sniff, read_pajek};
