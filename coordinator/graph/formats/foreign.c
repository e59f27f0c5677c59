#include "graph/formats/foreign.h"

#include "graph/graph.h"
#include "graph/labels.h"
#include "support/memory.h"

enum { SAMPLE_LINES = 2000, SAMPLE_BYTES = 1 << 20 };

/* "# a", and then a line for each neighbour of a, with or without a weight. In an edge list with
 * short comments, the comments would not name vertices. */
static bool is_lgl(source in) {
    labels *neighbors = labels_create();
    size_t heads = 0, weights = 0, links = 0;
    bool fits = true;
    bytes line;
    for (int i = 0; fits && i < SAMPLE_LINES && source_next_content(&in, "", &line); i++) {
        bytes first = text_next_word(&line), second = text_next_word(&line);
        if (text_is(first, "#")) {
            heads++;
            links += labels_find(neighbors, second) != GRAPH_NONE;
            fits = second.size && !line.size;
            continue;
        }
        labels_add(neighbors, first);
        weights += second.size > 0;
        fits = heads && !line.size && (!second.size || text_is_numeric(second));
        for (const char *c = ",;|"; *c; c++) fits &= !memchr(first.data, *c, first.size);
    }
    fits &= labels_count(neighbors) && (weights ? links > 0 : heads > 1);
    labels_free(neighbors);
    return fits;
}

/* A line for each vertex, a line "#", and a line for each edge. */
static bool is_tgf(source in) {
    if (!memmem(in.rest.data, in.rest.size < SAMPLE_BYTES ? in.rest.size : SAMPLE_BYTES, "\n#", 2))
        return false;
    labels *ids = labels_create();
    bytes line;
    bool fits = true;
    size_t edges = 0;
    while (fits && source_next_content(&in, "", &line) && !text_is(line, "#")) {
        uint32_t count = labels_count(ids);
        fits = line.data[0] != '#' && labels_add(ids, text_next_word(&line)) == count;
    }
    for (; fits && edges < SAMPLE_LINES && source_next_content(&in, "", &line); edges++)
        for (int end = 0; end < 2; end++)
            fits &= labels_find(ids, text_next_word(&line)) != GRAPH_NONE;
    labels_free(ids);
    return fits && edges;
}

static bytes first_line(source in) {
    bytes line;
    return source_next_content(&in, "#", &line) ? line : text_view("");
}

static bool is_gdf(source in) { return text_starts(first_line(in), "nodedef>"); }
static bool is_leda(source in) { return text_is(first_line(in), "LEDA.GRAPH"); }

/* "DL n=6", in which spaces, commas and line ends may stand between the parts. */
static bool is_dl(source in) {
    bytes rest = text_trim(in.rest);
    if (!text_starts(rest, "dl") || rest.size < 3) return false;
    if (!text_is_space(rest.data[2]) && rest.data[2] != ',') return false;
    rest = text_after(rest, 3);
    bytes key = text_trim(text_next_field(&rest, '='));
    return rest.size && text_is_among(key, "n nr nc nm format");
}

static bool is_dl_of(source in, const char *layout) {
    bytes rest = in.rest, header = text_next_field(&rest, ':');
    if (!is_dl(in)) return false;
    while (header.size && !text_starts(header, layout)) header = text_after(header, 1);
    return header.size;
}

static bool is_dl_of_edges(source in) { return is_dl_of(in, "edgelist"); }
static bool is_dl_of_lists(source in) { return is_dl_of(in, "nodelist"); }

#define DL_DATA                                                                                    \
    "Export it as GEXF in Gephi, or keep just its data: sed '1,/data:/Id' FILE | cleave info - "

typedef struct {
    const char *name, *extensions;
    bool (*is_content)(source in);
    const char *conversion;
} foreign_format;

static const foreign_format formats[] = {
    {"LGL", "lgl", is_lgl,
     "In Python: igraph.Graph.Read_Lgl(FILE).write_graphml(\"graph.graphml\")"},
    {"TGF", "tgf", is_tgf,
     "Save it as GraphML in yEd, or keep just its edges, by their IDs: sed '1,/^#/d' FILE | "
     "cleave info - --columns 1,2 --header no"},
    {"GDF", "gdf", is_gdf,
     "Export it as GEXF in Gephi, or keep just its edges: sed '1,/^edgedef>/d' FILE | "
     "cleave info - --columns 1,2 --header no"},
    {"UCINET DL", "", is_dl_of_edges, DL_DATA "--columns 1,2 --header no"},
    {"UCINET DL", "", is_dl_of_lists, DL_DATA "--format adjlist"},
    {"UCINET DL", "dl", is_dl, DL_DATA "--format matrix"},
    {"LEDA", "leda gw lgr", is_leda,
     "In Python: networkx.write_graphml(networkx.read_leda(FILE), \"graph.graphml\")"},
};

static bool refuse(const source *in, const foreign_format *format) {
    return error_set(in->err, "%s is in the %s format, which cleave does not read. %s", in->name,
                     format->name, format->conversion);
}

bool foreign_check_name(const source *in, const char *name) {
    for (const foreign_format *f = formats; f < formats + COUNT_OF(formats); f++)
        if (text_is_among(text_view(name), f->extensions)) return refuse(in, f);
    return true;
}

bool foreign_check_content(const source *in) {
    for (const foreign_format *f = formats; f < formats + COUNT_OF(formats); f++)
        if (f->is_content(*in) || text_is_among(source_extension(in), f->extensions))
            return refuse(in, f);
    return true;
}
