#include "page/page.h"

#include <sodium.h>
#include <stdlib.h>
#include <zlib.h>

#include "report/report.h"
#include "support/memory.h"
#include "text/file.h"
#include "verify/rows.h"

/* page.html with its style and its scripts in place. The build makes it. */
extern const char page_template[];
static const char data_placeholder[] = "{{data}}";

/* Limits on the compressed streams. Base64 adds a third, which leaves a page under 10 MiB. */
enum { MOST_STATE_BYTES = 2 << 20, MOST_STREAM_BYTES = 6 << 20 };

/* A round is [clock, messages, phase]. */
static json_t *rounds(const trace *t) {
    json_t *list = json_array();
    for (size_t i = 0; i < t->round_count; i++) {
        trace_round r = t->rounds[i];
        json_array_append_new(
            list, json_pack("[IIi]", (json_int_t)r.clock, (json_int_t)r.messages, r.phase));
    }
    return list;
}

/* Compresses as much of the stream as fits in about `*bytes_left`, and subtracts what it used. */
static json_t *compress_stream(const trace_stream *s, size_t *bytes_left) {
    enum { CHUNK_BYTES = 1 << 16, LEVEL = 5 };
    z_stream z = {0};
    if (deflateInit(&z, LEVEL) != Z_OK) abort();
    z.avail_out = (uInt)deflateBound(&z, s->items.size);
    uint8_t *out = z.next_out = memory_resize(NULL, z.avail_out, 1);
    z.next_in = s->items.data;
    while (z.total_in < s->items.size && z.total_out < *bytes_left) {
        size_t left = s->items.size - z.total_in;
        z.avail_in = (uInt)(left < CHUNK_BYTES ? left : CHUNK_BYTES);
        deflate(&z, Z_NO_FLUSH);
    }
    deflate(&z, Z_FINISH);
    *bytes_left -= z.total_out < *bytes_left ? z.total_out : *bytes_left;
    size_t size = sodium_base64_encoded_len(z.total_out, sodium_base64_VARIANT_ORIGINAL);
    char *text = sodium_bin2base64(memory_resize(NULL, size, 1), size, out, z.total_out,
                                   sodium_base64_VARIANT_ORIGINAL);
    json_t *stream = json_pack("{ss sb}", "deflated", text, "whole",
                               !s->cut_short && z.total_in == s->items.size);
    deflateEnd(&z);
    free(text);
    free(out);
    return stream;
}

static json_t *streams(const trace *t) {
    size_t bytes_left = MOST_STATE_BYTES;
    json_t *states = compress_stream(&t->states, &bytes_left);
    bytes_left += MOST_STREAM_BYTES - MOST_STATE_BYTES;
    return json_pack("{so so}", "states", states, "traffic",
                     compress_stream(&t->traffic, &bytes_left));
}

static json_t *damaged(const uint8_t *states, uint32_t count) {
    json_t *list = json_array();
    for (uint32_t i = 0; states && i < count; i++)
        if (states[i]) json_array_append_new(list, json_integer(i));
    return list;
}

/* The values of the vertices, or of the edges, or null if the run gave none. They are strings,
 * because a JavaScript number holds only 53 bits. */
static json_t *values(const outcome *o, bool of_vertices) {
    bool is_answer = (o->answer.shape == SHAPE_VERTEX_VALUES) == of_vertices;
    const answer *a = is_answer ? &o->answer : &o->beside;
    if (!a->values) return json_null();
    json_t *list = json_array();
    for (uint32_t i = 0; i < answer_size(o->graph, a); i++)
        json_array_append_new(list,
                              report_string(value_spell(answer_value(a, i), &(number_text){""})));
    const char *shape = a->shape == SHAPE_ORIENTATION ? "direction" : result_attribute(a->shape);
    return json_pack("{ss so}", "shape", shape, "values", list);
}

static json_t *drawing(const outcome *o) {
    const graph *g = o->graph;
    json_t *labels = json_array(), *edges = json_array();
    for (uint32_t v = 0; v < g->vertex_count; v++)
        json_array_append_new(labels, report_string(graph_label(g, v)));
    for (uint32_t i = 0; i < g->edge_count; i++)
        json_array_append_new(edges, json_pack("[ii]", g->edges[i].source, g->edges[i].target));
    return json_pack("{so so so so so so so}", "labels", labels, "edges", edges, "ofVertices",
                     values(o, true), "ofEdges", values(o, false), "damagedVertices",
                     damaged(o->verdict.vertex_damage, g->vertex_count), "damagedEdges",
                     damaged(o->verdict.edge_damage, g->edge_count), "streams",
                     streams(&o->record.trace));
}

/* How the program's messages are written, which formats.js has to know. */
static const char *message_format(const task *t) {
    const char *ending = t->program ? strrchr(t->program, '.') : NULL;
    return t->exec ? "json" : ending && strcmp(ending, ".py") == 0 ? "python" : "words";
}

/* With every "<" escaped, no label can end the script element that holds the data. */
static void write_page(FILE *out, const void *data) {
    const char *placeholder = strstr(page_template, data_placeholder);
    char *text = json_dumps(data, JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(10));
    fwrite(page_template, 1, (size_t)(placeholder - page_template), out);
    for (const char *c = text; c && *c; c++) {
        if (*c == '<')
            fputs("\\u003c", out);
        else
            putc_unlocked(*c, out);
    }
    fputs(placeholder + strlen(data_placeholder), out);
    free(text);
}

static json_t *first_round_from(const trace *t, uint64_t clock) {
    size_t before = 0;
    while (before < t->round_count && t->rounds[before].clock < clock) before++;
    return clock == PAGE_AT_RESULT ? json_null() : json_integer((json_int_t)before + 1);
}

bool page_write(const char *path, const char *graph_path, const outcome *o, uint64_t opening_clock,
                error *err) {
    bool detailed = trace_has_details(o->graph), checked = o->verdict.checked && o->task->problem;
    json_t *data =
        json_pack("{so so si so so so so}", "report", report_outcome(o), "graphName",
                  report_string(basename(graph_path)), "status", o->status, "guarantee",
                  report_string(checked ? problem_guarantee(o->task) : NULL), "measure",
                  report_string(checked ? o->task->problem->measure : NULL), "rounds",
                  rounds(&o->record.trace), "drawing", detailed ? drawing(o) : json_null());
    json_object_set_new(data, "nothingPromised", json_boolean(o->verdict.nothing_promised));
    json_object_set_new(data, "messageFormat", json_string(message_format(o->task)));
    json_object_set_new(data, "openingRound", first_round_from(&o->record.trace, opening_clock));
    bool written = file_write(path, write_page, data, err);
    json_decref(data);
    return written;
}
