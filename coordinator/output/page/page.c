#include "output/page/page.h"

#include <stdlib.h>

#include "output/file.h"
#include "output/report.h"
#include "output/results/rows.h"

/* page.html with its style and its scripts in place. The build makes it. */
extern const char page_template[];
static const char data_mark[] = "{{data}}";

static json_t *integers(const trace_list *from, size_t start, size_t end) {
    json_t *list = json_array();
    for (size_t i = start; i < end; i++) json_array_append_new(list, json_integer(from->items[i]));
    return list;
}

/* A round is [clock, messages, phase], and then its awake vertices and its edges if those are
 * known. */
static json_t *rounds(const trace *t, bool detailed) {
    json_t *list = json_array();
    for (size_t i = 0; i < t->round_count; i++) {
        trace_round r = t->rounds[i], before = i ? t->rounds[i - 1] : (trace_round){0};
        json_t *item = json_pack("[IIi]", (json_int_t)r.clock, (json_int_t)r.messages, r.phase);
        if (detailed && i < t->detailed_rounds) {
            json_array_append_new(item, integers(&t->awake, before.awake_end, r.awake_end));
            json_array_append_new(item, integers(&t->spoke, before.spoke_end, r.spoke_end));
        }
        json_array_append_new(list, item);
    }
    return list;
}

static json_t *damaged(const uint8_t *states, uint32_t count) {
    json_t *list = json_array();
    for (uint32_t i = 0; states && i < count; i++)
        if (states[i]) json_array_append_new(list, json_integer(i));
    return list;
}

/* Values are strings, because a number in a script holds only 53 bits. */
static json_t *drawing(const outcome *o) {
    const graph *g = o->graph;
    const answer *a = &o->answer;
    json_t *labels = json_array(), *edges = json_array(), *values = json_array();
    for (uint32_t v = 0; v < g->vertex_count; v++)
        json_array_append_new(labels, report_string(graph_label(g, v)));
    for (uint32_t edge = 0; edge < g->edge_count; edge++) {
        graph_edge e = a->values ? answer_edge(g, a, edge) : g->edges[edge];
        json_array_append_new(edges, json_pack("[ii]", e.source, e.target));
    }
    for (uint32_t i = 0; a->values && i < answer_size(g, a); i++)
        json_array_append_new(values,
                              report_string(value_spell(answer_value(a, i), &(number_text){""})));
    const char *shape = !a->values                        ? "none"
                        : a->shape == SHAPE_VERTEX_VALUES ? "vertex"
                        : a->shape == SHAPE_ORIENTATION   ? "direction"
                                                          : result_attribute(a->shape);
    return json_pack("{so so so ss so so}", "labels", labels, "edges", edges, "values", values,
                     "shape", shape, "damagedVertices",
                     damaged(o->verdict.vertex_damage, g->vertex_count), "damagedEdges",
                     damaged(o->verdict.edge_damage, g->edge_count));
}

/* With every "<" escaped, no label can end the script element that holds the data. */
static void write_page(FILE *out, const void *data) {
    const char *mark = strstr(page_template, data_mark);
    char *text = json_dumps(data, JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(10));
    fwrite(page_template, 1, (size_t)(mark - page_template), out);
    for (const char *c = text; c && *c; c++) {
        if (*c == '<')
            fputs("\\u003c", out);
        else
            putc_unlocked(*c, out);
    }
    fputs(mark + strlen(data_mark), out);
    free(text);
}

bool page_write(const char *path, const char *graph_path, const outcome *o, error *err) {
    bool detailed = trace_has_details(o->graph), checked = o->verdict.checked && o->task->problem;
    json_t *data = json_pack("{so so si so so so so}", "report", report_outcome(o), "graphName",
                             report_string(basename(graph_path)), "status", o->status, "guarantee",
                             report_string(checked ? problem_guarantee(o->task) : NULL), "measure",
                             report_string(checked ? o->task->problem->measure : NULL), "rounds",
                             rounds(&o->record.trace, detailed), "drawing",
                             detailed ? drawing(o) : json_null());
    json_object_set_new(data, "nothingPromised", json_boolean(o->verdict.nothing_promised));
    bool written = file_write(path, write_page, data, err);
    json_decref(data);
    return written;
}
