/* Results as JSON: {"edges": [{"source": ..., "target": ..., "color": ...}]}, or "vertices"
 * likewise. */
#include <inttypes.h>
#include <jansson.h>

#include "output/results/formats.h"

static const char *list_name(answer_shape shape) {
    return shape == SHAPE_VERTEX_VALUES ? "vertices" : "edges";
}

/* jansson leaves DEL and the C1 controls as they are. */
static void write_member(FILE *out, const char *name, const char *label) {
    fprintf(out, "\"%s\": \"", name);
    for (bytes rest = text_view(label); rest.size;) {
        size_t control = text_control_bytes(rest);
        if (control)
            fprintf(out, "\\u%04x", rest.data[control - 1]);
        else
            fprintf(out, strchr("\"\\", rest.data[0]) ? "\\%c" : "%c", rest.data[0]);
        rest = text_after(rest, control ? control : 1);
    }
    putc('"', out);
}

static void write_json(FILE *out, const void *table) {
    const result_table *t = table;
    const char *attribute = result_attribute(t->answer->shape), *separator = "";
    result_row r;
    fprintf(out, "{\"format_version\": 1, \"%s\": [", list_name(t->answer->shape));
    for (uint32_t i = 0; i < t->rows; i++) {
        if (!result_row_at(t, i, &r)) continue;
        fprintf(out, "%s\n  {", separator);
        write_member(out, r.target ? "source" : "vertex", r.source);
        if (r.target) fputs(", ", out);
        if (r.target) write_member(out, "target", r.target);
        if (attribute)
            fprintf(out, ", \"%s\": %s", attribute,
                    r.has_value ? text_number(r.value).text : "null");
        putc('}', out);
        separator = ",";
    }
    fputs("\n]}\n", out);
}

static bool sniff_json(source in) { return text_starts(text_trim(in.rest), "{"); }

static bool read_item(const result_reading *r, const json_t *item) {
    bool by_vertex = r->answer->shape == SHAPE_VERTEX_VALUES;
    const char *attribute = result_attribute(r->answer->shape);
    const char *from = json_string_value(json_object_get(item, by_vertex ? "vertex" : "source"));
    const char *to = by_vertex ? "" : json_string_value(json_object_get(item, "target"));
    const json_t *value = attribute ? json_object_get(item, attribute) : json_null();
    bool number = json_is_integer(value) && json_integer_value(value) >= 0;
    if (!from || !to || (!number && !json_is_null(value)))
        return error_set(r->in->err, "%s: each item needs its labels as strings%s%s", r->in->name,
                         attribute ? ", and a whole number as its " : "",
                         attribute ? attribute : "");
    return result_take(
        r, text_view(from), text_view(to),
        text_view(number ? text_number((uint64_t)json_integer_value(value)).text : ""));
}

static bool read_json(result_reading *r) {
    json_error_t problem;
    json_t *all = json_loadb((const char *)r->in->rest.data, r->in->rest.size, 0, &problem);
    if (!all)
        return error_set(r->in->err, "%s:%d: %s", r->in->name, problem.line,
                         text_quote(text_view(problem.text)).text);
    const json_t *list = json_object_get(all, list_name(r->answer->shape));
    bool valid = json_is_array(list) ||
                 source_fail(r->in, "there is no list \"%s\"", list_name(r->answer->shape));
    for (size_t i = 0; valid && i < json_array_size(list); i++)
        valid = read_item(r, json_array_get(list, i));
    json_decref(all);
    return valid;
}

const result_format result_json = {"json", sniff_json, write_json, read_json};
