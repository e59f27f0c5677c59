#include "graph/input/read.h"

#include <stdlib.h>
#include <unistd.h>

#include "graph/formats/directions.h"
#include "graph/formats/foreign.h"
#include "graph/formats/formats.h"
#include "graph/formats/weights.h"
#include "graph/generate/generate.h"
#include "graph/input/vertex_input.h"
#include "graph/table/reader.h"
#include "support/memory.h"

/* The formats are tried in this order. */
static const graph_format *const formats[] = {&format_gexf,
                                              &format_node_link,
                                              &format_graphml,
                                              &format_matrix_market,
                                              &format_dot,
                                              &format_gml,
                                              &format_pajek,
                                              &format_dimacs,
                                              &format_graph6,
                                              &format_adjacency_lists,
                                              &format_adjacency_matrix,
                                              &format_metis,
                                              &format_sif,
                                              &format_csv,
                                              &format_tsv,
                                              &format_edge_list};

static const graph_format *find_named(const source *in, const char *name) {
    error *err = in->err;
    if (!foreign_check_name(in, name)) return NULL;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_is_among(text_view(name), formats[i]->names)) return formats[i];
    error_set(err, "there is no format %s. The formats are:", text_quote(text_view(name)).text);
    for (size_t i = 0; i < COUNT_OF(formats); i++) error_append(err, " %s", formats[i]->names);
    return NULL;
}

/* A matrix is recognised by the labels in its first row. */
static bool check_labels(const source *in, const graph_format *format,
                         const read_options *options) {
    return format != &format_adjacency_matrix || options->header != HEADER_NO ||
           source_fail(in, "this looks like a matrix with labels in its first row: leave out "
                           "--header no, or name the format with --format");
}

static const graph_format *recognise(const source *in, const read_options *options) {
    bytes extension = source_extension(in);
    const graph_format *hinted = NULL;
    bool has_table_options = options->columns || options->header != HEADER_AUTO;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        likeness looks = formats[i]->sniff ? formats[i]->sniff(*in) : LOOKS_POSSIBLE;
        if (looks != LOOKS_CERTAIN && has_table_options && formats[i]->may_be_table) continue;
        if (looks >= LOOKS_LIKELY) return check_labels(in, formats[i], options) ? formats[i] : NULL;
        if (looks == LOOKS_POSSIBLE && text_is_among(extension, formats[i]->extensions))
            hinted = formats[i];
    }
    if (!foreign_check_content(in)) return NULL;
    return hinted ? hinted : &format_edge_list;
}

static bool check_choice(const reading *r) {
    uint32_t wanted = r->options->graph_number, seen = r->graphs_seen ? r->graphs_seen : 1;
    if (wanted ? wanted <= seen : seen == 1) return true;
    return error_set(r->in->err, "%s holds %u graph%s: choose one with --graph N, from 1 to %u",
                     r->in->name, seen, seen == 1 ? "" : "s", seen);
}

static bool refuse_sides(const char *name, bytes format, error *err) {
    return error_set(err,
                     "--bipartite is for edge lists, CSV, TSV and matrices. %s is a %.*s graph, "
                     "in which a name means one vertex wherever it stands: leave the option out",
                     name, (int)format.size, format.data);
}

static bool refuse_weights(const char *name, bytes format, error *err) {
    return error_set(
        err,
        "%s is a %.*s graph, which has no weights: leave out --weights, and every edge weighs 1",
        name, (int)format.size, format.data);
}

/* The options hold for all the graphs of a sweep, so one that does not apply is no error. */
static void warn_of_unused_option(const reading *r, const graph_format *format) {
    bool columns = r->options->columns && !format->follows_columns;
    bytes name = r->out->graph.format;
    if (columns || (r->options->header != HEADER_AUTO && !format->follows_header))
        reading_warn(r,
                     "%s was read as %.*s, to which %s does not apply; if it is a table of edges, "
                     "pass --format edgelist, csv or tsv",
                     r->in->name, (int)name.size, name.data, columns ? "--columns" : "--header");
}

bool graph_read_source(source *in, const read_options *options, graph *g) {
    const graph_format *format =
        options->format ? find_named(in, options->format) : recognise(in, options);
    if (!format) return false;
    bytes name = {(const uint8_t *)format->names, strcspn(format->names, " ")};
    if (options->bipartite && !format->can_have_sides) return refuse_sides(in->name, name, in->err);
    if (options->weights && format->lacks_weights) return refuse_weights(in->name, name, in->err);
    builder out = builder_start();
    reading r = {in, &out, options, .preamble = preamble_read(*in)};
    out.keeps_repeats = options->keep_repeats;
    out.merge = options->merge_weights;
    out.graph.has_sides = options->bipartite;
    out.graph.format = name;
    if (*in->member.text)
        builder_note(&out, "note      read %s from the archive",
                     text_quote(text_view(in->member.text)).text);
    if (in->guessed)
        builder_note(
            &out, "warning   the file is not UTF-8, and was read as %s; --encoding overrides that",
            in->guessed);
    warn_of_unused_option(&r, format);
    if (!format->read(&r) || !reading_goes_on(&r) || !check_choice(&r)) {
        free(out.weight_lines);
        graph_free(&out.graph);
        return false;
    }
    out.muted = false;
    directions_report(&r);
    out.halves_sums = out.merge == MERGE_SUM && (out.is_matrix || out.lists_edges_twice) &&
                      reading_is_symmetric(&r, true);
    source_close(in); /* The text and the ports need not be in memory together. */
    *g = builder_finish(&out);
    g->graphs_in_file = r.graphs_seen;
    if (weights_check_merges(&r)) return true;
    graph_free(g);
    return false;
}

static bool is_family(const char *path) {
    return generate_recognises(path) && access(path, F_OK) != 0;
}

static bool read_or_generate(const char *path, const read_options *options, graph *g, error *err) {
    source in;
    if (is_family(path))
        return options->bipartite ? refuse_sides(path, text_view("generated"), err)
               : options->weights ? refuse_weights(path, text_view("generated"), err)
                                  : generate_graph(path, 0, g, err);
    if (!source_open(&in, path, options->member, options->encoding, err)) return false;
    bool read = graph_read_source(&in, options, g);
    source_close(&in);
    return read;
}

static bool check_options(const char *path, const read_options *options, error *err) {
    const char *inputs = options->vertex_input;
    if (inputs && strcmp(inputs, "-") == 0 && strcmp(path, "-") == 0)
        return error_set(err, "the graph and --vertex-input cannot both be standard input");
    if (inputs && options->input_list)
        return error_set(err, "--inputs and --vertex-input both give the inputs: leave one out");
    if (options->input_column && !inputs)
        return error_set(err, "--input-column goes with --vertex-input FILE");
    if (options->merge_weights && !options->weights)
        return error_set(err, "--merge-weights goes with --weights COLUMN");
    return !options->merge_weights || !options->keep_repeats ||
           error_set(err, "--merge-weights makes one edge of repeats, and --keep-repeats keeps "
                          "them apart: leave one of the two out");
}

static bool add_inputs(const read_options *options, graph *g, error *err) {
    const char *file = options->vertex_input, *list = options->input_list;
    if (file ? vertex_input_read(file, options->input_column, g, err)
             : !list || vertex_input_take_list("--inputs", list, g, err))
        return true;
    graph_free(g);
    return false;
}

bool graph_read(const char *path, const read_options *options, graph *g, error *err) {
    return check_options(path, options, err) && read_or_generate(path, options, g, err) &&
           add_inputs(options, g, err);
}

/* ---- Every graph of a file ---- */

/* Reading a graph uses its source up, so each is read from a copy of this text. */
static bool read_copy(source in, bytes text, const read_options *options, graph *g) {
    in.content = (buffer){0};
    buffer_reserve(&in.content, text.size + 1);
    buffer_append(&in.content, text.data, text.size);
    in.rest = buffer_view(&in.content);
    in.at = in.rest.data;
    bool read = graph_read_source(&in, options, g) && add_inputs(options, g, in.err);
    source_close(&in);
    return read;
}

/* A file of graph6 may hold many thousands, so its later graphs are read from their lines alone. */
static bool read_each(source in, read_options options, graph_taker *take, void *context) {
    const bytes whole = in.rest;
    bool by_lines = false;
    for (uint32_t number = 1, count = 1; number <= count; number++) {
        bytes line = {0};
        graph g = {0};
        while (source_next_content(&in, "", &line) && text_ends(line, "<<")) continue;
        options.graph_number = by_lines ? 1 : number;
        if (!read_copy(in, by_lines ? line : whole, &options, &g)) return false;
        if (number == 1 && g.graphs_in_file) count = g.graphs_in_file;
        if ((by_lines = text_is(g.format, "graph6"))) options.format = "graph6";
        take(context, g, count > 1 ? number : 0);
    }
    return true;
}

bool graph_read_all(const char *path, const read_options *options, graph_taker *take, void *context,
                    error *err) {
    source in;
    graph g = {0};
    if (options->graph_number || is_family(path)) {
        if (!graph_read(path, options, &g, err)) return false;
        take(context, g, 0);
        return true;
    }
    if (!check_options(path, options, err) ||
        !source_open(&in, path, options->member, options->encoding, err))
        return false;
    bool read = read_each(in, *options, take, context);
    source_close(&in);
    return read;
}
